@export
def total(limit: int):
    found = 0
    for n in range(limit):
        if n % 2:
            found += n
    return found
