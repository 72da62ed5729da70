# Verifying keys by their ids. The `zk` module reads `verifying_keys` itself, and never calls this contract.
verifying_keys = Hash()
registry_owner = Variable()

KeyChanged = LogEvent("KeyChanged", {"vk_id": indexed(str), "vk_hash": str, "active": bool, "deprecated": bool})

# What the owner may say of a key. Contracts read it through `zk.get_vk_info`, and verification ignores it.
DETAILS = (
    "circuit_name", "version", "circuit_family", "statement_version", "contract_name", "artifact_contract_name",
    "tree_depth", "leaf_capacity", "max_inputs", "max_outputs", "setup_mode", "setup_ceremony", "artifact_hash",
    "bundle_hash", "warning",
)  # fmt: skip
FACTS = ("scheme", "curve", "vk_hash", "active", "created_at", "deprecated", "deprecated_at", "replacement_vk_id")


@construct
def seed(owner: str = None):
    registry_owner.set(owner or ctx.caller)


@export
def register_vk(vk_id: str, vk_hex: str, **details: dict):
    require_owner()
    assert isinstance(vk_id, str) and 0 < len(vk_id) <= 128, "An id is a str of 1 to 128 characters"
    # Contracts trust a key by its id, so an id never comes to mean another key.
    assert verifying_keys[vk_id, "vk_hex"] is None, f"The id {vk_id} is taken"
    assert isinstance(vk_hex, str) and vk_hex.startswith("0x"), "A key is hex that starts with 0x"
    assert 2 < len(vk_hex) <= 8192, "A key has 3 to 8,192 characters"
    for name in details:
        assert name in DETAILS, f"A key has no detail named {name}"
    facts = {"scheme": "groth16", "curve": "bn254", "vk_hex": vk_hex, "vk_hash": hashlib.sha3_hex(vk_hex[2:])}
    update(vk_id, {**details, **facts, "active": True, "deprecated": False, "created_at": now})


@export
def set_active(vk_id: str, active: bool):
    require_owner()
    require_key(vk_id)
    assert isinstance(active, bool), "active is True or False"
    update(vk_id, {"active": active})


@export
def deprecate_vk(vk_id: str, replacement_vk_id: str = None):
    require_owner()
    require_key(vk_id)
    if replacement_vk_id is not None:
        require_key(replacement_vk_id)
    update(vk_id, {"deprecated": True, "deprecated_at": now, "replacement_vk_id": replacement_vk_id})


@export
def get_vk_info(vk_id: str):
    if verifying_keys[vk_id, "vk_hex"] is None:
        return None
    return {"vk_id": vk_id, **{name: verifying_keys[vk_id, name] for name in FACTS + DETAILS}}


@export
def transfer_ownership(new_owner: str):
    require_owner()
    assert isinstance(new_owner, str) and new_owner, "The owner is a str that is not empty"
    registry_owner.set(new_owner)


def require_owner():
    assert ctx.caller == registry_owner.get(), "Only the registry's owner can do that"


def require_key(vk_id):
    assert isinstance(vk_id, str) and verifying_keys[vk_id, "vk_hex"] is not None, f"No key has the id {vk_id}"


def update(vk_id, fields):
    for name, value in fields.items():
        verifying_keys[vk_id, name] = value
    KeyChanged({"vk_id": vk_id, **{name: verifying_keys[vk_id, name] for name in ("vk_hash", "active", "deprecated")}})
