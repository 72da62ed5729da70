import { statementNamed } from "../../zk/prover.js";
import type { AnyProbe, Probe, TransactionProbe } from "../probe.js";

const { key, proof, inputs } = statementNamed("probe", 32);
/** As many points as the longest key has room for. */
const MOST_POINTS = 120;

/** The key with this many points, taken from its own in turn. */
function keyWith(count: number): string {
  const points = key.slice(2 + 2 * 232).match(/.{64}/g)!;
  const counted = key.slice(0, 2 + 2 * 224) + count.toString(16).padStart(2, "0").padEnd(16, "0");
  return counted + Array.from({ length: count }, (_, index) => points[index % points.length]).join("");
}

/** Bytes after a key's end are ignored, but the cache sees them. With the serial number there, no key is ever cached. */
const cold = (covers: string, points: number, inputCount: number): TransactionProbe => ({
  covers: `zk.verify_groth16_bn254 ${covers}`.split(" "),
  name: `a new key of ${points} points, and ${inputCount} inputs`,
  module:
    "@export\ndef check(key: str, proof: str, inputs: list):\n    return zk.verify_groth16_bn254(key, proof, inputs)\n",
  step: (serial) => ({
    op: "call",
    contract: "con_probe",
    function: "check",
    kwargs: { key: keyWith(points) + serial.toString(16).padStart(8, "0"), proof, inputs: inputs.slice(0, inputCount) },
  }),
});

const RECORD = { vk_hex: keyWith(MOST_POINTS), scheme: "groth16", curve: "bn254", vk_hash: "unused", active: true };
const LONG_ID = "\u{10000}".repeat(128);
const registered = (id: string, vk_hex: string): [string, string][] =>
  Object.entries({ ...RECORD, vk_hex }).map(([field, value]) => [
    `zk_registry.verifying_keys:${id}:${field}`,
    JSON.stringify(value),
  ]);
const REGISTRY = Object.fromEntries(
  [registered("k", RECORD.vk_hex), registered("s", "0x00"), registered(LONG_ID, "0x00")].flat(),
);

const probe = (covers: string, call: string, setup?: string): Probe => ({
  covers: [`zk.${call.split("(")[0]}`, ...(covers ? covers.split(" ") : [])],
  module: `e = "${inputs[0]}"\nproof = "${proof}"`,
  state: REGISTRY,
  setup,
  body: `result = zk.${call}`,
});

const proofs: AnyProbe[] = [
  cold("zkProof zkKey", 1, 0),
  cold("zkInput", 2, 1),
  cold("zkInput", 33, 32),
  cold("zkKeyPoint", MOST_POINTS, 0),
  probe("", 'verify_groth16("k", proof, x)', "x = [e] * 32"),
  probe("", "warm_verified_proofs([])"),
  probe("", "warm_verified_proofs(x)", 'x = [{"vk_id": "k", "proof_hex": proof, "public_inputs": [e] * 32}] * 2'),
  ...["is_available", "clear_prepared_vk_cache", "clear_verified_proof_cache"].map((name) => probe("", `${name}()`)),
];

const registry: Probe[] = ["has_verifying_key", "get_vk_info"].flatMap((name) =>
  ['"absent"', '"a:b"', '"s"', '"k"', "chr(65536) * 128"].map((id) =>
    probe("zkRegistryField", `${name}(x)`, `x = ${id}`),
  ),
);

const hashes: Probe[] = [
  ...[1, 32].map((count) =>
    probe("zkPermutation", "shielded_note_append_commitments(1023, x, y)", `x = [e] * 20\ny = [e] * ${count}`),
  ),
  probe("zkPermutation", "shielded_command_nullifier_digest([e])"),
  probe("zkPermutation", `shielded_command_binding(${"e, ".repeat(8)}1, 2 ** 63)`),
  probe("zkPermutation", "shielded_command_execution_tag(e, e)"),
  ...["None", '"0x00"', '"0x" + "aB" * 8191'].map((payload) =>
    probe("zkElement", "shielded_output_payload_hash(x)", `x = ${payload}`),
  ),
  ...["[]", "[None] * 1000", '["0x" + "aB" * 8191] * 100'].map((list) =>
    probe("zkElement", "shielded_output_payload_hashes(x)", `x = ${list}`),
  ),
];

const statements: Probe[] = [1, 4].flatMap((count) =>
  [
    'shielded_deposit_public_inputs("c", e, 1, x, x)',
    'shielded_transfer_public_inputs("c", e, x, x, x)',
    'shielded_withdraw_public_inputs("c", e, 1, "r", x, x, x)',
    'shielded_command_public_inputs("c", e, e, e, 1, 1, x, x, x)',
  ].map((call) => probe("zkElement", call, `x = [e] * ${count}`)),
);

export const probes: AnyProbe[] = [...proofs, ...registry, ...hashes, ...statements];
