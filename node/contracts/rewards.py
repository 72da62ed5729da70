# The shares of a fee: validators, burnt, foundation, developers. Its owner, `governance`, is the only caller.
S = Hash()


@construct
def seed(shares: list):
    S["value"] = shares


@export
def set_value(new_value: list):
    S["value"] = new_value
