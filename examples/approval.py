# Members propose changes to the registry in records.py. The approval that reaches the threshold carries the change out.
import con_records

members = Variable()
required = Variable()
proposals = Hash()
proposal_count = Variable(default_value=0)

LIFETIME = datetime.timedelta(days=7)

Proposed = LogEvent("Proposed", {"proposal_id": indexed(int), "record_id": indexed(str), "action": str})
Approved = LogEvent("Approved", {"proposal_id": indexed(int), "member": indexed(str)})
Executed = LogEvent("Executed", {"proposal_id": indexed(int)})


def propose(action: str, record_id: str, value: Any):
    assert record_id and ":" not in record_id and "." not in record_id, "A record's id is text without : or ."
    proposal_id = proposal_count.get() + 1
    proposal_count.set(proposal_id)
    proposals[proposal_id] = {
        "action": action,
        "record_id": record_id,
        "value": value,
        "approvals": [],
        "expires": now + LIFETIME,
        "executed": False,
    }
    Proposed({"proposal_id": proposal_id, "record_id": record_id, "action": action})
    approve(proposal_id)
    return proposal_id


@construct
def seed(signers: list[str], threshold: int):
    assert len(set(signers)) == len(signers), "A signer is listed twice"
    assert 1 <= threshold <= len(signers), "The threshold must be from 1 to the number of signers"
    members.set(signers)
    required.set(threshold)


@export(typecheck=True)
def propose_put(record_id: str, value: str) -> int:
    return propose("put", record_id, value)


@export(typecheck=True)
def propose_revoke(record_id: str) -> int:
    return propose("revoke", record_id, None)


@export(typecheck=True)
def approve(proposal_id: int) -> bool:
    assert ctx.caller in members.get(), f"{ctx.caller} is not a member"
    proposal = proposals[proposal_id]
    assert proposal and not proposal["executed"], f"Proposal {proposal_id} is not open"
    assert now <= proposal["expires"], f"Proposal {proposal_id} has expired"
    assert ctx.caller not in proposal["approvals"], f"{ctx.caller} has approved already"
    proposal["approvals"].append(ctx.caller)
    proposal["executed"] = len(proposal["approvals"]) >= required.get()
    proposals[proposal_id] = proposal
    Approved({"proposal_id": proposal_id, "member": ctx.caller})
    if proposal["executed"]:
        if proposal["action"] == "put":
            con_records.put(record_id=proposal["record_id"], value=proposal["value"])
        else:
            con_records.revoke(record_id=proposal["record_id"])
        Executed({"proposal_id": proposal_id})
    return proposal["executed"]
