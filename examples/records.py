# A registry whose records change only when its controller, the contract in approval.py, calls.
# Deploy the two together: whoever holds the controller's name controls the records.
controller = Variable()
records = Hash()

RecordChanged = LogEvent("RecordChanged", {"record_id": indexed(str), "version": int, "active": bool})


def change(record_id: str, value: str, active: bool):
    assert ctx.caller == controller.get(), "Records change only through approval"
    previous = records[record_id]
    version = previous["version"] + 1 if previous else 1
    records[record_id] = {"value": value, "active": active, "version": version, "changed": now}
    RecordChanged({"record_id": record_id, "version": version, "active": active})


@construct
def seed(approval_contract: str = "con_approval"):
    controller.set(approval_contract)


@export
def put(record_id: str, value: str):
    change(record_id, value, True)


@export
def revoke(record_id: str):
    record = records[record_id]
    assert record and record["active"], f"There is no active record {record_id}"
    change(record_id, record["value"], False)


@export
def get_record(record_id: str):
    return records[record_id]
