# Pays a voucher once to whoever proves that they hold one, without showing which.
#
# The circuit has two public inputs: a nullifier, which follows from the voucher's secret, and the claimant.
verifying_key = Variable()
spent = Hash(default_value=False)
credits = Hash(default_value=0)

Redeemed = LogEvent("Redeemed", {"by": indexed(str), "nullifier": str})


@construct
def seed(vk_hex: str):
    verifying_key.set(vk_hex)


@export(typecheck=True)
def redeem(proof: str, nullifier: str) -> int:
    # Anyone can turn a valid proof into another, and hex has two cases. So what is spent is the nullifier, in one case.
    nullifier = nullifier.lower()
    assert not spent[nullifier], "This voucher is spent"
    # A proof is for one claimant, so nobody can take it from the pool. Dropping a byte keeps the hash in the field.
    claimant = "0x00" + hashlib.sha3_text(ctx.caller)[2:]
    assert zk.verify_groth16_bn254(verifying_key.get(), proof, [nullifier, claimant]), "The proof does not hold"
    spent[nullifier] = True
    credits[ctx.caller] += 1
    Redeemed({"by": ctx.caller, "nullifier": nullifier})
    return credits[ctx.caller]
