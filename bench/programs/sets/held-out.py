DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
CLOSERS = {")": "(", "]": "[", "}": "{"}


def draw(state: int):
    return (state * 16807) % 2147483647


def vested(grant: dict, time: int):
    if time < grant["cliff"]:
        return 0
    return min(grant["amount"], grant["amount"] * (time - grant["start"]) // grant["length"])


def rotate(word: int, count: int):
    return ((word << count) | (word >> (64 - count))) & 0xFFFFFFFFFFFFFFFF


@export
def brackets(n: int):
    text = "f(a[1], {b: (c + 22)}) * [x_y] " * n
    stack = []
    deepest = letters = 0
    for i in range(len(text)):
        c = text[i]
        if c == "(" or c == "[" or c == "{":
            stack.append(c)
            deepest = max(deepest, len(stack))
        elif c in CLOSERS:
            assert stack.pop() == CLOSERS[c], "unbalanced"
        elif c.isalpha() or c == "_":
            letters += 1
    return deepest * 100000 + letters


@export
def vesting(n: int):
    grants = []
    for i in range(n):
        grants.append({"amount": 1000 + i * 37, "start": i, "cliff": i + 30, "length": 200 + i, "claimed": 0})
    total = 0
    for time in range(0, 400, 20):
        for grant in grants:
            due = vested(grant, time) - grant["claimed"]
            if due > 0:
                grant["claimed"] += due
                total += due * time
    return total


@export
def ranked(n: int):
    state = 21
    ballots = []
    for i in range(n):
        state = draw(state)
        first = state % 6
        ballots.append([(first + k * (1 if state % 5 < 3 else 5)) % 6 for k in range(6)])
    out = set()
    while len(out) < 5:
        tally = {name: 0 for name in range(6) if name not in out}
        for ballot in ballots:
            tally[[name for name in ballot if name not in out][0]] += 1
        out.add(min([(votes, name) for name, votes in tally.items()])[1])
    return sum([name for name in range(6) if name not in out])


@export
def base32(n: int):
    data = bytes([(i * i + 3) % 251 for i in range(n)])
    text = ""
    held = bits = 0
    for byte in data:
        held = ((held << 8) | byte) & 0xFFFF
        bits += 8
        while bits >= 5:
            bits -= 5
            text += DIGITS[(held >> bits) & 31]
    return len(text) + text.count("A") * 10000


@export
def lottery(n: int):
    first = 0x9E3779B97F4A7C15
    second = 0xBF58476D1CE4E5B9
    counts = [0] * 10
    for i in range(n):
        counts[((first + second) & 0xFFFFFFFFFFFFFFFF) % 10] += 1
        second ^= first
        first = rotate(first, 24) ^ second ^ ((second << 16) & 0xFFFFFFFFFFFFFFFF)
        second = rotate(second, 37)
    return max(counts) * 10000 + min(counts)


@export
def bookings(n: int):
    state = 77
    spans = []
    for i in range(n):
        state = draw(state)
        spans.append((state % 5000, state % 5000 + state % 37 + 1))
    merged = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    clashes = len([t for t in range(0, 5000, 100) if any([start <= t < end for start, end in merged])])
    return sum([end - start for start, end in merged]) + clashes


@export
def swaps(n: int):
    base = decimal("50000")
    quote = decimal("120000")
    for i in range(n):
        amount = decimal(i % 9 + 1) * decimal("0.997")
        if i % 2 == 0:
            quote -= quote * amount / (base + amount)
            base += amount
        else:
            base -= base * amount / (quote + amount)
            quote += amount
    return int(base) + int(quote)


@export
def stable(n: int):
    total = 0
    for i in range(n):
        x = 10 ** 24 + i * 10 ** 21
        y = 3 * 10 ** 24 - i * 10 ** 20
        d = x + y
        for turn in range(6):
            p = d * d // (2 * x) * d // (2 * y)
            d = (400 * (x + y) + 2 * p) * d // (399 * d + 3 * p)
        total += d
    return total % 1000000007
