# Brings outside events on chain. Validators vote for a body of some type, and once enough of the power has, the node
# has this contract call the type's function with it.
#
#     open ─┬─▶ confirmed ─┬─▶ executed      Both are final, so a body takes effect at most once.
#           │              └─▶ failed
#           └─▶ expired and forgotten, so that it can be voted for again
import currency
import validators

types = Hash()
records = Hash()
# By id and voter: the voter, and the fee that is still to be refunded.
votes = Hash()
# The node reads these: the deadlines of open bodies in the order of time, and the queue of confirmed ones.
deadlines = Hash()
queue = Hash()
confirmed_count = Variable()
settled_count = Variable()

Resolved = LogEvent("Resolved", {"id": indexed(str), "type": indexed(str), "status": indexed(str)})

MOST_VOTES = 50
MOST_BODY_CHARACTERS = 1024


@construct
def seed(first_types: dict):
    confirmed_count.set(0)
    settled_count.set(0)
    for name, terms in first_types.items():
        define(name, **terms)


# A threshold is a fraction of the power, such as [2, 3], which the voters must exceed.
@export(typecheck=True)
def set_type(name: str, confirm: list[int], refund: list[int], seconds: int, contract: str, function: str):
    assert ctx.caller == "governance", "Only governance defines a type"
    define(name, confirm, refund, seconds, contract, function)


# Each ballot has a `type` and a `body`. Gives the ids for which the vote is new.
@export(typecheck=True)
def vote(ballots: list[dict]) -> list:
    members = validators.voting_powers()
    assert ctx.caller in members, "Only a validator can vote"
    assert len(ballots) <= MOST_VOTES, f"A transaction has at most {MOST_VOTES} votes"
    counted = []
    for ballot in ballots:
        terms = types[ballot["type"]]
        assert terms, f"There is no type {ballot['type']}"
        id = id_of(ballot["type"], ballot["body"])
        if is_open(id) and records[id]["deadline"] <= clock():
            close(id)
        if records[id] is None:
            deadline = clock() + terms["seconds"]
            records[id] = {"type": ballot["type"], "body": ballot["body"], "status": "open", "deadline": deadline}
            deadlines[f"{deadline:012d}", id] = True
        if votes[id, ctx.caller] is None:
            votes[id, ctx.caller] = {"voter": ctx.caller, "fee": 0}
            counted.append(id)
        if is_open(id) and exceeds(id, members, terms["confirm"]):
            enqueue(id)
    return counted


@export
def id_of(kind: str, body: dict) -> str:
    lines = [kind]
    for name in sorted(body):
        value = body[name]
        assert name.isascii() and name.isidentifier(), "The name of a body's field must be an identifier"
        assert isinstance(value, (str, int)) and not isinstance(value, bool), "A body's field is a str or an int"
        lines.append(f"{name} {len(value)} {value}" if isinstance(value, str) else f"{name}={value}")
    text = "\n".join(lines)
    assert len(text) <= MOST_BODY_CHARACTERS, f"A body has at most {MOST_BODY_CHARACTERS} characters"
    return hashlib.sha256_text(text)


# The node makes the next four calls, after a block's transactions.
@export
def note_fee(voter: str, ids: list, fee: float):
    only_node()
    for id in ids:
        if records[id]["status"] in ("open", "confirmed"):
            votes[id, voter] = {"voter": voter, "fee": fee / len(ids)}
        else:
            currency.issue(amount=fee / len(ids), to=voter)


@export
def expire(id: str):
    only_node()
    close(id)


@export
def execute_next():
    record = settle({"status": "executed"})
    terms = types[record["type"]]
    importlib.call(terms["contract"], terms["function"], {"body": record["body"]})


@export
def abandon_next(reason: str):
    settle({"status": "failed", "reason": reason})


def define(name: str, confirm: list, refund: list, seconds: int, contract: str, function: str):
    assert name.isascii() and name.isidentifier() and len(name) <= 64, "A type's name must be an identifier"
    for part, whole in (confirm, refund):
        assert 0 <= part < whole <= 10**6, "A threshold is a fraction below 1, such as [2, 3]"
    assert refund[0] * confirm[1] <= confirm[0] * refund[1], "The refund cannot need more than confirming"
    assert 0 < seconds <= 10**9, "The period must be from 1 to 1000000000 seconds"
    assert importlib.has_export(contract, function), "There is no such contract or function"
    target = {"contract": contract, "function": function}
    types[name] = {"confirm": confirm, "refund": refund, "seconds": seconds, **target}


# The validators may have changed since the last vote, so the votes are counted once more.
def close(id: str):
    record, members = records[id], validators.voting_powers()
    terms = types[record["type"]]
    if exceeds(id, members, terms["confirm"]):
        enqueue(id)
        return
    if exceeds(id, members, terms["refund"]):
        refund_voters(id)
    deadlines[f"{record['deadline']:012d}", id] = None
    records[id] = None
    votes.clear(id)
    Resolved({"id": id, "type": record["type"], "status": "expired"})


def enqueue(id: str):
    record = records[id]
    deadlines[f"{record['deadline']:012d}", id] = None
    records[id] = {**record, "status": "confirmed"}
    queue[confirmed_count.get()] = id
    confirmed_count.set(confirmed_count.get() + 1)


def settle(outcome: dict) -> dict:
    only_node()
    id = queue[settled_count.get()]
    queue[settled_count.get()] = None
    settled_count.set(settled_count.get() + 1)
    record = records[id]
    records[id] = {"type": record["type"], "body": record["body"], **outcome}
    refund_voters(id)
    Resolved({"id": id, "type": record["type"], "status": outcome["status"]})
    return record


def refund_voters(id: str):
    for paid in votes.all(id):
        if paid["fee"] > 0:
            currency.issue(amount=paid["fee"], to=paid["voter"])


def exceeds(id: str, members: dict, threshold: list) -> bool:
    power = sum([power for key, power in members.items() if votes[id, key]])
    return power * threshold[1] > sum(members.values()) * threshold[0]


def is_open(id: str) -> bool:
    return records[id] is not None and records[id]["status"] == "open"


def clock() -> int:
    return int((now - datetime.datetime(1970, 1, 1)).seconds)


def only_node():
    assert ctx.caller == "__resolution_driver__", "Only the node makes this call"
