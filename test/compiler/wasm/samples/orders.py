def worth(order):
    return order["price"] * order["size"]


@export
def summary(names: list, code: str):
    orders = [{"name": name, "price": len(name), "size": 2} for name in names]
    total = decimal("0")
    best = 0
    for order in orders:
        total += worth(order)
        best = max(best, order["price"], 1)
    counts = {}
    for c in code:
        if c.isdigit() or c in "abc":
            counts[c] = counts.get(c, 0) + 1
    return [total, best, [(c, count) for c, count in counts.items() if c != "a"]]
