# The account that is paid the foundation's share of fees. Without one, that share is burnt. Only `governance` can call.
owner = Variable()


@export(typecheck=True)
def change_owner(account: str):
    owner.set(account or None)
