# A fungible token. A holder lets another account spend by `approve`, or by signing a permit that anyone may submit.
balances = Hash(default_value=0)
approvals = Hash(default_value=0)
nonces = Hash(default_value=0)
metadata = Hash()

Transfer = LogEvent(
    "Transfer",
    {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)},
)
Approve = LogEvent(
    "Approve",
    {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)},
)


def move(source: str, to: str, amount: float):
    assert amount > 0, "The amount must be positive"
    assert balances[source] >= amount, f"{source} holds only {balances[source]}"
    balances[source] -= amount
    balances[to] += amount
    Transfer({"from": source, "to": to, "amount": amount})


def allow(owner: str, spender: str, amount: float):
    assert amount >= 0, "An allowance cannot be negative"
    approvals[owner, spender] = amount
    Approve({"from": owner, "to": spender, "amount": amount})


@construct
def seed(symbol: str = "CLAY", supply: float = 1000000):
    assert supply > 0, "The supply must be positive"
    metadata["symbol"] = symbol
    metadata["supply"] = supply
    balances[ctx.caller] = supply


@export
def balance_of(address: str) -> float:
    return balances[address]


@export(typecheck=True)
def transfer(amount: float, to: str):
    move(ctx.caller, to, amount)


@export(typecheck=True)
def approve(amount: float, to: str):
    allow(ctx.caller, to, amount)


@export(typecheck=True)
def transfer_from(amount: float, to: str, main_account: str):
    assert approvals[main_account, ctx.caller] >= amount, "The allowance is too low"
    approvals[main_account, ctx.caller] -= amount
    move(main_account, to, amount)


# The chain, the contract and the nonce are in the message, so a signature is good in one place and only once.
@export(typecheck=True)
def permit_message(owner: str, spender: str, amount: float, deadline: datetime.datetime) -> str:
    return f"permit:{chain_id}:{ctx.this}:{owner}:{spender}:{amount}:{deadline}:{nonces[owner]}"


@export(typecheck=True)
def permit(owner: str, spender: str, amount: float, deadline: datetime.datetime, signature: str):
    assert now <= deadline, "The permit has expired"
    message = permit_message(owner, spender, amount, deadline)
    assert crypto.verify(owner, message, signature), "The signature is not the owner's"
    nonces[owner] += 1
    allow(owner, spender, amount)
