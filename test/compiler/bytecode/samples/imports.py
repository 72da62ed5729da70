import currency

INTERFACE = [importlib.Func("transfer", args=("amount", "to"))]
theirs = ForeignHash(foreign_contract="currency", foreign_name="balances")


@export(typecheck=True)
def pay(token: str, amounts: dict[str, float]) -> float:
    assert importlib.enforce_interface(token, INTERFACE)
    for to, amount in amounts.items():
        currency.transfer(amount=amount * 0.99, to=to)
    return theirs[ctx.this]
