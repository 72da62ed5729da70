MASK = 0xFFFFFFFFFFFFFFFF
HEX = "0123456789abcdef"
LINE = "the quick brown fox jumps over the lazy dog and the cat "


def step(state: int):
    return (state * 48271) % 2147483647


def clamp(value: int, low: int, high: int):
    if value < low:
        return low
    if value > high:
        return high
    return value


def fee_of(amount: int, rate: int):
    return amount * rate // 10000


def is_address(text: str):
    return len(text) == 64 and all([c in HEX for c in text])


@export
def caesar(n: int):
    out = []
    for c in LINE * n:
        if "a" <= c <= "z":
            out.append(chr((ord(c) - 97 + 13) % 26 + 97))
        else:
            out.append(c)
    text = "".join(out)
    return text.count("gur") + len(text)


@export
def words(n: int):
    counts = {}
    for i in range(n):
        for word in LINE.split():
            counts[word] = counts.get(word, 0) + 1
    return sum([len(word) * count for word, count in counts.items()])


@export
def addresses(n: int):
    valid = 0
    for i in range(n):
        text = HEX * 3 + HEX[i % 16] * 15 + ("g" if i % 5 == 0 else "0")
        if is_address(text):
            valid += 1
    return valid


@export
def settings(n: int):
    total = 0
    for i in range(n):
        line = f" Fee = {i} ; limit={i * 7}; Name = pool "
        for part in line.split(";"):
            key, value = part.split("=")
            key = key.strip().lower()
            value = value.strip()
            if value.isdigit():
                total += int(value)
            elif key.startswith("na"):
                total += len(value)
    return total


@export
def stakes(n: int):
    holders = [{"stake": 100 + i * 7, "debt": 0, "paid": 0, "active": i % 4 != 0} for i in range(n)]
    share = 0
    for epoch in range(20):
        share += 1000000 // sum([h["stake"] for h in holders if h["active"]]) + 1
        for holder in holders:
            if holder["active"]:
                owed = holder["stake"] * share - holder["debt"]
                holder["paid"] += owed
                holder["debt"] += owed
    return max([h["paid"] for h in holders])


@export
def allowances(n: int):
    state = 11
    allowed = {}
    for i in range(n):
        state = step(state)
        key = (state % 17, state % 23)
        if key in allowed:
            allowed[key] += i
        else:
            allowed[key] = 1
    best = (0, 0, 0)
    for (owner, spender), amount in allowed.items():
        if (amount, owner, spender) > best:
            best = (amount, owner, spender)
    return best[0] + best[1] * best[2]


@export
def voters(n: int):
    state = 5
    seen = set()
    twice = set()
    for i in range(n):
        state = step(state)
        voter = state % 300
        if voter in seen:
            twice.add(voter)
        else:
            seen.add(voter)
    return len(seen - twice) * 1000 + len(twice)


@export
def fees(n: int):
    state = 3
    total = 0
    for i in range(n):
        state = step(state)
        amount = clamp(state % 100000, 500, 90000)
        total += amount - fee_of(amount, 30) + abs(amount - 40000)
    return total


@export
def checksum(n: int):
    data = bytes([(i * 31 + 7) % 256 for i in range(n)])
    low = 1
    high = 0
    for byte in data:
        low = (low + byte) % 65521
        high = (high + low) % 65521
    masked = bytearray(n)
    for i in range(n):
        masked[i] = data[i] ^ data[n - 1 - i]
    return high * 65536 + low + sum(masked)


@export
def fnv(n: int):
    value = 0xCBF29CE484222325
    for byte in (LINE * n).encode():
        value = ((value ^ byte) * 0x100000001B3) & MASK
    return value


@export
def ticks(n: int):
    total = 0
    for tick in range(1, n):
        ratio = 1 << 128
        factor = 0xFFFCB933BD6FAD37AA2D162D1A594001
        bits = tick
        while bits:
            if bits & 1:
                ratio = (ratio * factor) >> 128
            factor = (factor * factor) >> 128
            bits = bits >> 1
        total += ratio
    return total % 1000000007


@export
def interest(n: int):
    balance = decimal("1000.50")
    paid = decimal("0")
    for i in range(n):
        charge = balance * decimal("0.0005")
        paid += charge
        balance = balance + charge - decimal("0.25")
    return int(paid * 1000)


@export
def knapsack(n: int):
    best = [0] * (n + 1)
    for item in range(1, 30):
        weight = item * 7 % 23 + 1
        worth = item * 13 % 31
        for room in range(n, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + worth, best[room - 1])
    return best[n]


@export
def board(n: int):
    lines = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6)]
    state = 9
    wins = 0
    for game in range(n):
        cells = []
        for i in range(9):
            state = step(state)
            cells.append("XO."[state % 3])
        if any([all([cells[i] == "X" for i in line]) for line in lines]):
            wins += 1
    return wins
