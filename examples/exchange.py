# A constant-product exchange over two tokens with token.py's interface. Traders `approve` it, and it pulls what it needs.
# Decimals are cut toward zero, so every formula divides last and rounds in the pool's favour.
tokens = Variable()
reserves = Hash(default_value=0)
shares = Hash(default_value=0)
total_shares = Variable(default_value=0)

FEE = 0.003
NUMBER = (int, float, decimal)
TOKEN_INTERFACE = [
    importlib.Func("transfer", args=("amount", "to")),
    importlib.Func("transfer_from", args=("amount", "to", "main_account")),
]

Deposit = LogEvent("Deposit", {"provider": indexed(str), "shares": NUMBER})
Withdraw = LogEvent("Withdraw", {"provider": indexed(str), "shares": NUMBER})
Swap = LogEvent("Swap", {"trader": indexed(str), "token": indexed(str), "paid": NUMBER, "received": NUMBER})


def other_than(token: str):
    first, second = tokens.get()
    assert token in (first, second), f"{token} is not traded here"
    return second if token == first else first


def pull(token: str, amount: float):
    importlib.import_module(token).transfer_from(amount=amount, to=ctx.this, main_account=ctx.caller)
    reserves[token] += amount


def pay(token: str, amount: float):
    reserves[token] -= amount
    importlib.import_module(token).transfer(amount=amount, to=ctx.caller)


def add_shares(amount: float):
    shares[ctx.caller] += amount
    total_shares.set(total_shares.get() + amount)


@construct
def seed(first: str, second: str):
    assert first != second, "The tokens must differ"
    for token in (first, second):
        assert importlib.enforce_interface(importlib.import_module(token), TOKEN_INTERFACE), f"{token} is not a token"
    tokens.set([first, second])


# The first deposit sets the price. Later ones earn shares by the scarcer side, so deposit at the pool's ratio.
@export(typecheck=True)
def deposit(first_amount: float, second_amount: float, min_shares: float = 0) -> float:
    assert first_amount > 0 and second_amount > 0, "Both amounts must be positive"
    first, second = tokens.get()
    total = decimal(total_shares.get())
    if total == 0:
        earned = (decimal(first_amount) * second_amount) ** 0.5
    else:
        earned = min(total * first_amount / reserves[first], total * second_amount / reserves[second])
    assert earned > 0 and earned >= min_shares, f"The deposit earns only {earned} shares"
    pull(first, first_amount)
    pull(second, second_amount)
    add_shares(earned)
    Deposit({"provider": ctx.caller, "shares": earned})
    return earned


@export(typecheck=True)
def withdraw(amount: float) -> list:
    assert 0 < amount <= shares[ctx.caller], f"{ctx.caller} holds {shares[ctx.caller]} shares"
    pair = tokens.get()
    owed = [decimal(amount) * reserves[token] / total_shares.get() for token in pair]
    add_shares(-amount)
    for token, part in zip(pair, owed):
        pay(token, part)
    Withdraw({"provider": ctx.caller, "shares": amount})
    return owed


@export(typecheck=True)
def quote(token: str, amount: float) -> float:
    bought = other_than(token)
    assert amount > 0, "The amount must be positive"
    assert total_shares.get() > 0, "The pool is empty"
    after_fee = amount * (1 - FEE)
    return after_fee * reserves[bought] / (reserves[token] + after_fee)


@export(typecheck=True)
def swap(token: str, amount: float, min_received: float = 0) -> float:
    received = quote(token, amount)
    assert received >= min_received, f"The swap gives only {received}"
    pull(token, amount)
    pay(other_than(token), received)
    Swap({"trader": ctx.caller, "token": token, "paid": amount, "received": received})
    return received
