cells = Hash()


@export
def put(key: str, value: Any):
    cells[key] = value


@export
def bump(key: str):
    cells[key] = (cells[key] or 0) + 1
    assert cells[key] % 5 != 0, "A multiple of five"
    return cells[key]


@export
def total(into: str):
    cells[into] = sum(cells.all()) % 1000
    return len(cells.all())


@export
def draw(key: str):
    random.seed()
    cells[key] = random.randint(1, 1000)


@export
def spin(key: str, rounds: int):
    value = cells[key] or 1
    for step in range(rounds):
        value = (value * 31 + step) % 1000003
    cells[key] = value


@export
def see():
    return [ctx.signer, chain_id, block_num, block_hash, str(now)]
