count = Variable(default_value=0)


@export
def add(amount: float):
    assert crypto.key_is_valid(ctx.caller), "Not a key"
    count.set(count.get() + amount * 1.5)
