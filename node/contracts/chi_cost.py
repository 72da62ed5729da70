# The chi that one unit of the currency buys. Its owner, `governance`, is the only caller.
S = Hash()


@construct
def seed(rate: float):
    S["value"] = rate


@export
def set_value(new_value: float):
    S["value"] = new_value
