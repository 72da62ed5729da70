"""Uses a node as an application would, through Xian's SDK, and prints what it saw as JSON.

Usage: sdk_session.py RPC_URL PRIVATE_KEY CONTRACT_NAME
"""

import json
import sys
from decimal import Decimal

from xian_py import Wallet, Xian

SOURCE = """count = Variable()
notes = Hash()
Bumped = LogEvent("Bumped", {"by": {"type": int, "idx": True}})

@construct
def seed(start: int):
    count.set(start)

@export
def bump(by: int):
    assert by > 0, "Too small"
    count.set(count.get() + by)
    Bumped({"by": by})
    return count.get()

@export
def note(key: str, value: Any):
    notes[key] = value

@export
def read(key: str):
    return notes[key]
"""

NOTES = {
    "text": 'caf\u00e9 \U0001f525 "quoted"',
    "digits": "007",
    "big": 2**70,
    "flag": False,
    "nested": {"b": [1, "two", None], "a": True},
}


def outcome(submission: object) -> dict[str, object]:
    receipt = submission.receipt
    return {"finalized": submission.finalized, "success": receipt and receipt.success}


def session(client: Xian, wallet: Wallet, name: str) -> dict[str, object]:
    wait = {"mode": "checktx", "wait_for_tx": True}
    seen: dict[str, object] = {"chain": client.get_chain_id()}
    seen["deployed"] = outcome(client.submit_contract(name, SOURCE, args={"start": 40}, **wait))

    simulation = client.simulate(name, "bump", {"by": 2})
    seen["simulated"] = {key: simulation[key] for key in ("status", "result", "state")}
    seen["after_simulation"] = client.get_state(name, "count")

    sent = client.send_tx(name, "bump", {"by": 2}, mode="checktx")
    receipt = client.wait_for_tx(sent.tx_hash)
    seen["receipt"] = {"success": receipt.success, "result": receipt.execution["result"]}
    seen["events"] = [event["event"] for event in receipt.execution["events"]]
    seen["estimate_was_exact"] = receipt.execution["chi_used"] == simulation["chi_used"]
    seen["count"] = client.get_state(name, "count")

    failed = client.send_tx(name, "bump", {"by": 0}, chi=100, **wait)
    seen["failed"] = {**outcome(failed), "message": failed.receipt.message}

    for key, value in NOTES.items():
        client.send_tx(name, "note", {"key": key, "value": value}, **wait)
    seen["changed_in_state"] = {k: v for k, sent in NOTES.items() if (v := client.get_state(name, "notes", k)) != sent}
    seen["changed_in_calls"] = {
        k: v for k, sent in NOTES.items() if (v := client.call(name, "read", {"key": k})) != sent
    }
    seen["absent"] = client.get_state(name, "notes", "absent")

    seen["modes"] = [
        client.send(Decimal("1.25"), name, mode=mode, wait_for_tx=True).finalized
        for mode in ("async", "checktx", "commit")
    ]
    seen["balance"] = str(client.get_balance(name))
    seen["source_is_kept"] = client.contract(name).get_source() == SOURCE
    seen["node"] = client.get_node_status().network
    return seen


def main() -> None:
    url, private_key, name = sys.argv[1:]
    wallet = Wallet(private_key=private_key)
    with Xian(url, wallet=wallet) as client:
        print(json.dumps(session(client, wallet, name), default=repr))


main()
