# The smallest useful contract: one stored number, an event, and a function that only its deployer may call.
count = Variable()
operator = Variable()

Incremented = LogEvent("Incremented", {"by": indexed(str), "count": int})


@construct
def seed(start: int = 0):
    count.set(start)
    operator.set(ctx.caller)


@export(typecheck=True)
def increment(step: int = 1) -> int:
    assert step > 0, "The step must be positive"
    count.set(count.get() + step)
    Incremented({"by": ctx.caller, "count": count.get()})
    return count.get()


@export
def reset():
    assert ctx.caller == operator.get(), "Only the operator may reset"
    count.set(0)
