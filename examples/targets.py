# A registry of URIs. A target's id is the keccak256 of its URI, as an integer. Anyone may ask for a target to be
# enriched; a service off the chain sees the event, fetches the page, and reports what it found.
targets = Hash()
enricher = Variable()

TargetCreated = LogEvent("TargetCreated", {"target_id": indexed(int), "creator": indexed(str)})
EnrichmentRequested = LogEvent("EnrichmentRequested", {"target_id": indexed(int), "requester": indexed(str)})
TargetEnriched = LogEvent("TargetEnriched", {"target_id": indexed(int), "ipfs_hash": str, "http_status": int})


@construct
def seed(service: str = None):
    enricher.set(service or ctx.caller)


@export(typecheck=True)
def compute_target_id(uri: str) -> int:
    return int(hashlib.keccak256_text(uri), 16)


@export(typecheck=True)
def target_exists_by_id(target_id: int) -> bool:
    return targets[target_id] is not None


@export
def target_exists_by_uri(uri: str) -> bool:
    return target_exists_by_id(compute_target_id(uri))


@export
def get_target_by_id(target_id: int) -> dict:
    assert target_exists_by_id(target_id), "There is no such target"
    return targets[target_id]


@export
def get_target_by_uri(uri: str) -> dict:
    return get_target_by_id(compute_target_id(uri))


@export
def create_target(uri: str) -> int:
    assert uri != "", "The URI is empty"
    target_id = compute_target_id(uri)
    assert not target_exists_by_id(target_id), "The target exists already"
    targets[target_id] = {"uri": uri, "creator": ctx.caller, "enriched": None, "http_status": None, "ipfs_hash": None}
    TargetCreated({"target_id": target_id, "creator": ctx.caller})
    return target_id


@export
def get_or_create_target_id(uri: str) -> int:
    target_id = compute_target_id(uri)
    return target_id if target_exists_by_id(target_id) else create_target(uri)


@export
def request_enrich_target(target_id: int):
    assert target_exists_by_id(target_id), "There is no such target"
    EnrichmentRequested({"target_id": target_id, "requester": ctx.caller})


@export(typecheck=True)
def fulfill_enrich_target(target_id: int, ipfs_hash: str, http_status: int):
    assert ctx.caller == enricher.get(), "Only the enrichment service may report"
    assert 100 <= http_status <= 599, "That is not an HTTP status"
    target = get_target_by_id(target_id)
    target.update({"enriched": now, "http_status": http_status, "ipfs_hash": ipfs_hash})
    targets[target_id] = target
    TargetEnriched({"target_id": target_id, "ipfs_hash": ipfs_hash, "http_status": http_status})
