"""
@export
def hidden():
"""

balances = Hash(default_value=0)
settings = Variable()
Paid = LogEvent("Paid", {"to": indexed(str), "amount": (int, float, decimal)})


@construct
def seed(supply: int):
    assert supply > 0, "No supply"
    balances[ctx.caller] = supply


def debit(account, amount):
    balances[account] -= amount
    assert balances[account] >= 0, "Too poor"
    return balances[account]


@export
def pay(to: str, amount: float):
    balances[to] += amount
    Paid({"to": to, "amount": amount})
    return debit(ctx.caller, amount)


@export
def name():
    return "Bank"


@export
def echo(value: Any):
    return value


@export
def pair():
    return 1, (2, 3)


@export
def context():
    return {"signer": ctx.signer, "now": now, "height": block_num, "chain": chain_id}


@export
def spin(turns: int):
    while turns:
        turns -= 1
