import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readBalance } from "#dist/chain/transactions/fees.js";
import { accounts, ann, balanceKey, nextBlock, sign, sourceOf, startChain } from "../support/chains.js";
import { scratch } from "../support/directories.js";

export const [V1, V2, V3] = accounts.slice(9).map(({ publicKey }) => publicKey);
export const fixed = (number) => ({ __fixed__: String(number) });
export const addressOf = (key) => createHash("sha256").update(Buffer.from(key, "hex")).digest("hex").slice(0, 40);

/** Stand-ins that store whatever they are given, under the keys that the chain reads. */
const storing = (variables, hashes, rest = "") => `
${variables.map((name) => `${name} = Variable()\n`).join("")}${hashes.map((name) => `${name} = Hash()\n`).join("")}
@export
def put(entries: list):
    stores = {${[...variables, ...hashes].map((name) => `"${name}": ${name}`)}}
    for path, value in entries:
        if len(path) == 1:
            stores[path[0]].set(value)
        else:
            stores[path[0]][tuple(path[1:])] = value
${rest}`;

const DUTIES = `
@export
def rebalance():
    seen["rebalance", block_num] = ctx.caller
    loops = config["trouble"] == "loop"
    while loops:
        pass
    assert not config["trouble"], "no quorum"
    last_rebalance_epoch.set(block_num // config["rebalance_interval"])

@export
def apply_evidence_penalty(member: str, infraction_type: str, evidence_id: str, evidence_height: int):
    seen["evidence", member] = [ctx.caller, infraction_type, evidence_id, evidence_height]
`;

const SPIN = "def spin(turns):\n    for turn in range(turns):\n        pass\n    return turns\n";
const SOURCES = {
  currency: sourceOf("currency"),
  chi_cost: storing([], ["S"]),
  rewards: storing([], ["S"]),
  governance: storing(["upgrade"], ["patches"]),
  validators: storing(
    ["active_validators", "last_rebalance_epoch"],
    "powers reward_keys commission_bps self_bond delegations delegator_lists config seen".split(" "),
    DUTIES,
  ),
  con_lib: `${SPIN}@export\ndef work(turns: int, back: Any = None):\n    return spin(turns) + (back(turns) if back else 0)\n`,
  con_app: `import con_lib\n${SPIN}@export\ndef work(own: int, lent: int, calls_back: bool = False):
    assert own >= 0, "no"\n    return spin(own) + con_lib.work(lent, spin if calls_back else None)\n`,
};

const STATE = {
  ...Object.fromEntries(Object.entries(SOURCES).map(([name, code]) => [`${name}.__source__`, code])),
  "currency.__developer__": "sys",
  "con_app.__developer__": "maker",
  "con_lib.__developer__": "lender",
  [balanceKey(ann)]: 1_000_000,
  "chi_cost.S:value": 20,
  "rewards.S:value": [0.4, 0.1, 0.2, 0.3].map(fixed),
  "foundation.owner": "fund",
  "validators.active_validators": [V1, V2],
  [`validators.powers:${V1}`]: 10,
  [`validators.powers:${V2}`]: 30,
};

export const entriesWith = (state) =>
  Object.entries({ ...STATE, ...state }).flatMap(([key, value]) =>
    value === null ? [] : [[key, JSON.stringify(value)]],
  );

export function drive(chain) {
  let nonce = chain.nextNonce(ann.publicKey);
  const call = (target, kwargs = {}) => sign(ann, nonce++, target, kwargs, { chiSupplied: 5000 });
  return {
    chain,
    call,
    pay: (to = "bea") => call("currency.transfer", { amount: 1, to }),
    /** A transaction that stores values under keys of one contract. */
    put(values) {
      const entries = Object.entries(values).map(([key, value]) => [key.split(".")[1].split(":"), value]);
      return call(`${Object.keys(values)[0].split(".")[0]}.put`, { entries });
    },
    async block(transactions = [], evidence = []) {
      const result = await chain.execute({ ...nextBlock(chain, transactions), evidence });
      await chain.commit();
      return result;
    },
    get: (key) => JSON.parse(chain.state.get(key) ?? "null"),
    supply: () => [...chain.state.entries("currency.balances:")].reduce((sum, [, text]) => sum + readBalance(text), 0n),
  };
}

export const INTERPRETED = { engine: { mode: "interpreter" } };

export async function startNetwork(state = {}, options = {}, genesis = {}, directory = scratch()) {
  const first = { entries: entriesWith(state), contracts: [], ...genesis };
  return drive(await startChain({ ...INTERPRETED, ...options }, first, directory));
}

export function writePatch(directory, patch, name = `${patch.patch_id}.json`) {
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, name), JSON.stringify({ version: 1, ...patch }, null, 1));
  return join(directory, name);
}

export const approval = (id, height, hash) => ({
  [`governance.patches:${id}:status`]: "approved",
  [`governance.patches:${id}:bundle_hash`]: hash,
  [`governance.scheduled_patches:${height}:${id}`]: true,
});
