balances = Hash(default_value=0)
approvals = Hash(default_value=0)
metadata = Hash()

Transfer = LogEvent("Transfer", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})
Approve = LogEvent("Approve", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})


@construct
def seed(holdings: dict, operator: str):
    for account, amount in holdings.items():
        balances[account] = amount
    metadata["token_name"] = "Kiln"
    metadata["token_symbol"] = "KILN"
    metadata["operator"] = operator


@export
def transfer(amount: float, to: str):
    move(ctx.caller, to, checked(amount))


@export
def approve(amount: float, to: str):
    amount = checked(amount)
    assert amount >= 0, "An allowance cannot be negative"
    approvals[ctx.caller, to] = amount
    Approve({"from": ctx.caller, "to": to, "amount": amount})


@export
def transfer_from(amount: float, to: str, main_account: str):
    amount = checked(amount)
    allowance = approvals[main_account, ctx.caller]
    assert allowance >= amount, "The allowance is too small"
    approvals[main_account, ctx.caller] = allowance - amount
    move(main_account, to, amount)


@export
def issue(amount: float, to: str):
    assert ctx.caller in ("deposits", "resolutions"), "Only a resolution issues currency"
    assert amount >= 0, "The amount cannot be negative"
    balances[to] += amount
    Transfer({"from": ctx.caller, "to": to, "amount": amount})


@export
def balance_of(address: str) -> float:
    return balances[address]


@export
def change_metadata(key: str, value: Any):
    assert ctx.caller == metadata["operator"], "Only the operator can change metadata"
    metadata[key] = value


def checked(amount):
    assert isinstance(amount, (int, decimal)) and not isinstance(amount, bool), "The amount must be a number"
    return amount


def move(sender, recipient, amount):
    assert amount > 0, "The amount must be positive"
    balance = balances[sender]
    assert balance >= amount, "The balance is too small"
    balances[sender] = balance - amount
    balances[recipient] += amount
    Transfer({"from": sender, "to": recipient, "amount": amount})
