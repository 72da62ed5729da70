# Stands in for a network's currency. Every account starts with the opening balance, and every contract with nothing.
OPENING_BALANCE = 1000000

balances = Hash()
approvals = Hash(default_value=0)

Transfer = LogEvent("Transfer", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})
Approve = LogEvent("Approve", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})


@export
def balance_of(address: str):
    return held_by(address)


@export
def transfer(amount: float, to: str):
    move(ctx.caller, to, amount)


@export
def approve(amount: float, to: str):
    assert amount >= 0, "An allowance cannot be negative"
    approvals[ctx.caller, to] = amount
    Approve({"from": ctx.caller, "to": to, "amount": amount})


@export
def transfer_from(amount: float, to: str, main_account: str):
    assert approvals[main_account, ctx.caller] >= amount, "The allowance is too small"
    approvals[main_account, ctx.caller] -= amount
    move(main_account, to, amount)


def held_by(account):
    if balances[account] is None:
        return 0 if account.startswith("con_") else OPENING_BALANCE
    return balances[account]


def move(sender, recipient, amount):
    assert amount > 0, "The amount must be positive"
    assert held_by(sender) >= amount, "The balance is too small"
    balances[sender] = held_by(sender) - amount
    balances[recipient] = held_by(recipient) + amount
    Transfer({"from": sender, "to": recipient, "amount": amount})
