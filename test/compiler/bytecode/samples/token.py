balances = Hash(default_value=0)
Transfer = LogEvent("Transfer", {"to": indexed(str), "amount": (int, decimal)})


@construct
def seed(supply=10**6):
    balances[ctx.caller] = supply


@export
def transfer(amount: float, to: str):
    assert 0 < amount <= balances[ctx.caller], f"Cannot send {amount}"
    balances[ctx.caller] -= amount
    balances[to] += amount
    Transfer({"to": to, "amount": amount})
