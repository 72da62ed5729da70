# Who makes the blocks. After each block the node gives consensus the keys in `active_validators`, with their `powers`.
active_validators = Variable()
powers = Hash(default_value=0)
reward_keys = Hash()
# By key: the open request to join, and the open motion to remove. Each has its `voters`, and the time that it `expires`.
requests = Hash()
removals = Hash()
banned = Hash()
period = Variable()

Requested = LogEvent("Requested", {"key": indexed(str), "power": int})
Joined = LogEvent("Joined", {"key": indexed(str), "power": int})
Left = LogEvent("Left", {"key": indexed(str), "reason": str})

MOST_VALIDATORS = 200
MOST_POWER = 1_000_000_000


@construct
def seed(members: dict, voting_seconds: int):
    active_validators.set(list(members))
    for key, power in members.items():
        powers[key] = power
    period.set(datetime.timedelta(seconds=voting_seconds))


@export(typecheck=True)
def join(power: int = 10):
    key = ctx.caller
    assert crypto.key_is_valid(key) and key == key.lower(), "Only an account can be a validator"
    assert not powers[key], "This key is a validator already"
    assert not banned[key], "This key has signed twice, and cannot be a validator again"
    assert not is_open(requests[key]), "This key has an open request already"
    assert 1 <= power <= MOST_POWER, f"The power must be from 1 to {MOST_POWER}"
    requests[key] = {"power": power, "voters": [], "expires": now + period.get()}
    Requested({"key": key, "power": power})


# The voter names the power, so that a vote cannot count for a later request that asks for more.
@export(typecheck=True)
def approve(key: str, power: int) -> bool:
    request = requests[key]
    assert is_open(request), "This key has no open request: it may have expired"
    assert request["power"] == power, f"The request is for a power of {request['power']}"
    requests[key] = add_vote(request)
    if not is_majority(request["voters"]):
        return False
    assert len(active_validators) < MOST_VALIDATORS, f"There can be at most {MOST_VALIDATORS} validators"
    requests[key] = None
    active_validators.append(key)
    powers[key] = power
    Joined({"key": key, "power": power})
    return True


@export(typecheck=True)
def remove(key: str) -> bool:
    assert powers[key], "This key is not a validator"
    motion = removals[key] if is_open(removals[key]) else {"voters": [], "expires": now + period.get()}
    removals[key] = add_vote(motion)
    if not is_majority(motion["voters"]):
        return False
    unseat(key, "voted out")
    return True


@export
def leave():
    assert powers[ctx.caller], "This key is not a validator"
    unseat(ctx.caller, "left")


@export(typecheck=True)
def set_reward_key(account: str):
    assert powers[ctx.caller], "This key is not a validator"
    assert 0 < len(account) <= 256 and ":" not in account and "." not in account, "This is not an account's name"
    reward_keys[ctx.caller] = account


@export
def apply_evidence_penalty(member: str, infraction_type: str, evidence_id: str, evidence_height: int):
    assert ctx.caller == "__evidence_penalty_driver__", "Only the node reports evidence"
    banned[member] = {"infraction": infraction_type, "evidence": evidence_id, "height": evidence_height}
    requests[member] = None
    if powers[member] and len(active_validators) > 1:
        unseat(member, infraction_type)


@export
def voting_powers() -> dict:
    return {key: powers[key] for key in active_validators.get()}


# Whether these have more than two thirds of the power. Votes count by the power that the voters have now.
@export
def is_majority(voters: list) -> bool:
    members = voting_powers()
    return 3 * sum([power for key, power in members.items() if key in voters]) > 2 * sum(members.values())


def is_open(motion: dict) -> bool:
    return motion is not None and now < motion["expires"]


# A second vote changes nothing, but has the votes counted again, which matters once a validator has left.
def add_vote(motion: dict) -> dict:
    assert powers[ctx.caller], "Only a validator can vote"
    if ctx.caller not in motion["voters"]:
        motion["voters"].append(ctx.caller)
    return motion


def unseat(key: str, reason: str):
    assert len(active_validators) > 1, "The last validator cannot leave"
    active_validators.remove(key)
    powers[key] = None
    removals[key] = None
    Left({"key": key, "reason": reason})
