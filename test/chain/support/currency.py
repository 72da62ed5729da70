balances = Hash(default_value=0)
Transfer = LogEvent("Transfer", {"to": {"type": str, "idx": True}})


@export
def transfer(amount: float, to: str):
    assert amount > 0, "Amount must be positive"
    assert balances[ctx.caller] >= amount, "Not enough"
    balances[ctx.caller] -= amount
    balances[to] += amount
    Transfer({"to": to})


@export
def hold(amount: float):
    balances["held"] = amount
