# Proposals, which take effect when validators with more than two thirds of the power have voted for them.
import chi_cost
import rewards
import validators

proposals = Hash()
proposal_count = Variable(default_value=0)
period = Variable()
# The node reads these three.
patches = Hash()
scheduled_patches = Hash()
upgrade = Variable()

Proposed = LogEvent("Proposed", {"proposal_id": indexed(int), "kind": indexed(str)})
Decided = LogEvent("Decided", {"proposal_id": indexed(int), "status": indexed(str)})

TERMS = {
    "rate": ["rate"],
    "shares": ["shares"],
    "patch": ["patch_id", "bundle_hash", "activation_height"],
    "cancel_patch": ["patch_id"],
    "upgrade": ["height", "rules"],
    "call": ["contract", "function", "kwargs"],
}
# A patch or an upgrade must be approved at least this many blocks before its height.
NOTICE = 5


@construct
def seed(voting_seconds: int):
    period.set(datetime.timedelta(seconds=voting_seconds))


@export(typecheck=True)
def propose(kind: str, terms: dict, summary: str = "") -> dict:
    assert kind in TERMS, f"The kinds of proposal are {', '.join(TERMS)}"
    assert sorted(terms) == sorted(TERMS[kind]), f"The terms of this kind are {', '.join(TERMS[kind])}"
    assert len(summary) <= 1000, "A summary has at most 1000 characters"
    check(kind, terms)
    proposal_id = proposal_count.get() + 1
    proposal_count.set(proposal_id)
    proposal = {"kind": kind, "terms": terms, "summary": summary, "proposer": ctx.caller, "status": "open"}
    proposals[proposal_id] = {**proposal, "votes": {}, "expires": now + period.get()}
    Proposed({"proposal_id": proposal_id, "kind": kind})
    return vote(proposal_id)


# A validator may change its vote while the proposal is open.
@export(typecheck=True)
def vote(proposal_id: int, approve: bool = True) -> dict:
    members = validators.voting_powers()
    assert ctx.caller in members, "Only a validator can propose or vote"
    proposal = proposals[proposal_id]
    assert proposal, "There is no such proposal"
    assert proposal["status"] == "open", f"The proposal is {proposal['status']} already"
    assert now < proposal["expires"], "The proposal has expired"
    votes = proposal["votes"]
    votes[ctx.caller] = approve
    if validators.is_majority([key for key in members if votes.get(key)]):
        proposal["status"] = "approved"
    elif not validators.is_majority([key for key in members if votes.get(key, True)]):
        proposal["status"] = "rejected"
    proposals[proposal_id] = proposal
    if proposal["status"] == "approved":
        check(proposal["kind"], proposal["terms"])
        enact(proposal_id, proposal["kind"], proposal["terms"])
    if proposal["status"] != "open":
        Decided({"proposal_id": proposal_id, "status": proposal["status"]})
    return {"proposal_id": proposal_id, "status": proposal["status"]}


def check(kind: str, terms: dict):
    if kind == "rate":
        assert 0.01 <= number(terms["rate"]) <= 10**9, "The rate must be from 0.01 to 1000000000 chi a unit"
    elif kind == "shares":
        shares = [number(share) for share in terms["shares"]]
        assert len(shares) == 4 and min(shares) >= 0 and sum(shares) == 1, "There are four shares, which add up to 1"
    elif kind == "patch":
        assert is_word(terms["patch_id"].lower(), "abcdefghijklmnopqrstuvwxyz0123456789_-"), (
            "A patch's id has up to 64 letters, digits, hyphens and underscores"
        )
        assert patches[terms["patch_id"], "status"] is None, "There is a patch with this id already"
        assert len(terms["bundle_hash"]) == 64 and is_word(terms["bundle_hash"], "0123456789abcdef"), (
            "The hash must be a SHA-256 in lower-case hexadecimal"
        )
        check_height(terms["activation_height"])
    elif kind == "cancel_patch":
        assert patches[terms["patch_id"], "status"] == "approved", "No approved patch with this id is waiting"
    elif kind == "upgrade":
        assert is_whole(terms["rules"], 1, 10**6), "The rules must be the number of a version"
        check_height(terms["height"])
    else:
        assert isinstance(terms["kwargs"], dict), "The arguments must be a dict"
        assert importlib.has_export(terms["contract"], terms["function"]), "There is no such contract or function"


def enact(proposal_id: int, kind: str, terms: dict):
    if kind == "rate":
        chi_cost.set_value(new_value=terms["rate"])
    elif kind == "shares":
        rewards.set_value(new_value=[number(share) for share in terms["shares"]])
    elif kind == "patch":
        for field, value in {**terms, "proposal_id": proposal_id, "status": "approved"}.items():
            patches[terms["patch_id"], field] = value
        scheduled_patches[terms["activation_height"], terms["patch_id"]] = True
    elif kind == "cancel_patch":
        patches[terms["patch_id"], "status"] = "cancelled"
    elif kind == "upgrade":
        upgrade.set(terms)
    else:
        importlib.call(terms["contract"], terms["function"], terms["kwargs"])


def check_height(height: int):
    assert is_whole(height, block_num + NOTICE, 10**14), f"The height must be {block_num + NOTICE} or later"


def number(value: Any):
    assert isinstance(value, (int, float, decimal)) and not isinstance(value, bool), f"{value!r} is not a number"
    return decimal(str(value))


def is_whole(value: Any, least: int, most: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and least <= value <= most


def is_word(text: str, alphabet: str) -> bool:
    return 0 < len(text) <= 64 and not text.strip(alphabet)
