def steps(n, limit=1000):
    count = 0
    while n != 1 and count < limit:
        n = 3 * n + 1 if n % 2 else n // 2
        count += 1
    return count


@export
def longest(below: int):
    for start, count in [(n, steps(n)) for n in range(1, below)]:
        if count > 100:
            break
    else:
        return None
    return start
