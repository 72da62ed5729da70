ContractDeployed = LogEvent(
    "ContractDeployed",
    {"name": indexed(str), "developer": indexed(str), "owner": str},
)
ContractOwnerChanged = LogEvent(
    "ContractOwnerChanged",
    {"contract": indexed(str), "new_owner": indexed(str), "previous_owner": str},
)


def is_name(value):
    return isinstance(value, str) and value != ""


@export
def submit_contract(name: str, code: str, owner: Any = None, constructor_args: dict = None):
    assert is_name(name), "Contract name must be a non-empty string!"
    assert ctx.caller == "sys" or name.startswith("con_"), "Contract must start with con_!"
    assert len(name) <= 64, "Contract name length exceeds 64 characters!"
    assert "a" <= name[0] <= "z", "Contract name must start with a lowercase ASCII letter!"
    assert not name.strip("abcdefghijklmnopqrstuvwxyz0123456789_"), (
        "Contract name must contain only lowercase ASCII letters, digits, and underscores!"
    )
    assert owner is None or is_name(owner), "Owner must be None or a non-empty string!"
    assert is_name(code), "Contract source code must be a non-empty string!"
    Contract.deploy(name=name, code=code, owner=owner, constructor_args=constructor_args)
    ContractDeployed({"name": name, "developer": ctx.caller, "owner": owner or ""})


@export
def change_developer(contract: str, new_developer: str):
    assert is_name(contract), "Contract must be a non-empty string!"
    assert is_name(new_developer), "New developer must be a non-empty string!"
    assert ctx.caller == Contract.get_info(contract)["developer"], "Sender is not current developer!"
    Contract.set_developer(contract, new_developer)


@export
def change_owner(contract: str, new_owner: str):
    assert is_name(contract), "Contract must be a non-empty string!"
    assert is_name(new_owner), "New owner must be a non-empty string!"
    owner = Contract.get_info(contract)["owner"]
    assert owner, "Contract has no runtime owner!"
    assert ctx.caller == owner, "Sender is not current owner!"
    Contract.set_owner(contract, new_owner)
    ContractOwnerChanged({"contract": contract, "new_owner": new_owner, "previous_owner": owner})
