def digit(c):
    return ord(c) - 48


@export
def parse(text: str):
    value = 0
    for c in text:
        value = value * 10 + digit(c)
    return value
