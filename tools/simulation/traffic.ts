// The chain's genesis, and what its users and strangers send.
import { type KeyPair, keyPair, type Seat, signTransaction } from "../../chain/index.js";
import { type Request, systemContract } from "../../node/index.js";
import type { Random } from "../fuzz/random.js";

export const CHAIN_ID = "simulated";
export const GENESIS_SECONDS = 1_800_000_000;

export interface Account extends KeyPair {
  /** No history can spend a rich account's balance, so each of its transactions is payable. */
  isRich: boolean;
}

export const ACCOUNTS: Account[] = [true, true, true, false, false].map((isRich, index) => ({
  ...keyPair(new Uint8Array(32).fill(index + 1)),
  isRich,
}));

export const FIRST_VALIDATORS: Seat[] = [25, 10].map((power, index) => ({ key: ACCOUNTS[index].publicKey, power }));

/** A signed transaction in one spelling. Copies have the same `signature`. */
export interface Sent {
  bytes: Buffer;
  account: Account;
  nonce: number;
  chi: number;
  signature: string;
  isCopy: boolean;
}

const BOARD = `notes = Hash()
last = Variable()
Noted = LogEvent("Noted", {"key": indexed(str), "count": int})

@export
def put(key: str, value: Any):
    random.seed()
    notes[key] = value
    last.set({"time": now, "block": block_hash, "roll": random.randint(1, 1000)})
    Noted({"key": key, "count": len(notes.all())})
    return notes[key]

@export
def spin(turns: int):
    total = 0
    for turn in range(turns):
        total = (total * 31 + turn) % 1000003
    assert total % 3, "no luck " * turns
    return total
`;

/** Few, so that the cache of compiled code stays small. The rules differ on the last two. */
const SOURCES = [
  "import con_board\n@export\ndef f():\n    return con_board.put(key='nested', value=[1.5, {'a': None}])\n",
  "def (",
  "@export\ndef f():\n    a = 1; return a\n",
  "f = Variable()\n@export\ndef f():\n    return 2\n",
];
const CONTRACTS = ["con_a", "con_b", "con_c"];
const VALUES = [null, 7, -2.5, "é\n", "x".repeat(300), [[], {}], { __fixed__: "1.5" }, { __fixed__: "x" }, true];
/** The rates keep a rich account rich. The last two of each list are bad, and must leave the last good one in force. */
const RATES = [20, 7, { __fixed__: "33.3" }, 0, "free"];
const SHARES = [[0.4, 0.1, 0.2, 0.3], [1, 0, 0, 0], [0, 0, 0, 1], [0.5, 0.6, 0, 0], []];
const NOTES = ["a", "b", "c/d", "é"];

export function genesisRequest(random: Random, rules: number): Request<"initChain"> {
  const holdings = Object.fromEntries(ACCOUNTS.map(({ publicKey, isRich }) => [publicKey, isRich ? 1e9 : 100]));
  const members = Object.fromEntries(FIRST_VALIDATORS.map(({ key, power }) => [key, power]));
  const appState = {
    rules,
    fees: !random.oneIn(6),
    max_transaction_chi: 100_000,
    max_block_chi: random.pick([100_000, 1_000_000]),
    contracts: [
      { name: "currency", code: systemContract("currency"), args: { holdings, operator: "nobody" } },
      { name: "con_board", code: BOARD },
      { name: "validators", code: systemContract("validators"), args: { members, voting_seconds: 1000 } },
      // These two have no owner here, so anyone can store anything in them.
      { name: "chi_cost", code: systemContract("chi_cost"), args: { rate: 20 } },
      { name: "rewards", code: systemContract("rewards"), args: { shares: SHARES[0] } },
    ],
    genesis: [{ key: "foundation.owner", value: ACCOUNTS[4].publicKey }],
  };
  const time = { seconds: GENESIS_SECONDS, nanos: 0 };
  const validators = FIRST_VALIDATORS.map(({ key, power }) => ({ key: { ed25519: Buffer.from(key, "hex") }, power }));
  return { chainId: CHAIN_ID, time, initialHeight: 1, validators, appState: Buffer.from(JSON.stringify(appState)) };
}

type Call = [contract: string, name: string, kwargs: object, chi: number];

function randomCall(random: Random): Call {
  const to = random.pick(ACCOUNTS).publicKey;
  const deployment = { name: random.pick(CONTRACTS), code: random.pick(SOURCES) };
  return random.pick<Call>([
    ["currency", "transfer", { to, amount: random.pick([1, 0.25, -1]) }, random.pick([100, 60_000])],
    // These empty a poor account, and fill it again.
    ["currency", "transfer", { to, amount: 40 + random.below(60) }, 100],
    ["currency", "transfer", { to, amount: 40 + random.below(60) }, 100],
    ["con_board", "put", { key: random.pick(NOTES), value: random.pick(VALUES) }, 500],
    ["con_board", "put", { key: random.pick(NOTES), value: random.pick(VALUES) }, 500],
    ["con_board", "spin", { turns: random.pick([10, 200, 3000, 1e9]) }, 300],
    [random.pick(CONTRACTS), "f", {}, 500],
    ["submission", "submit_contract", deployment, 50_000],
    random.pick<Call>([
      ["chi_cost", "set_value", { new_value: random.pick(RATES) }, 100],
      ["rewards", "set_value", { new_value: random.pick(SHARES) }, 100],
      ["validators", "remove", { key: to }, 200],
      ["validators", "leave", {}, 200],
    ]),
    ["validators", "join", { power: 3 }, 200],
    ["validators", "approve", { key: to, power: 3 }, 200],
  ]);
}

const unwrap = (bytes: Uint8Array): string => Buffer.from(Buffer.from(bytes).toString(), "hex").toString();
const wrap = (text: string): Buffer => Buffer.from(Buffer.from(text).toString("hex"));

export function randomTransaction(random: Random, account: Account, nonce: number): Sent {
  const [contract, name, kwargs, chi] = randomCall(random);
  const unsigned = { contract, function: name, kwargs: JSON.stringify(kwargs), nonce, chiSupplied: chi };
  const bytes = Buffer.from(signTransaction({ ...unsigned, chainId: CHAIN_ID }, account));
  return { bytes, account, nonce, chi, signature: JSON.parse(unwrap(bytes)).metadata.signature, isCopy: false };
}

/** The same transaction in other bytes, which anyone can make. */
export function copyOf(random: Random, sent: Sent): Sent {
  const text = unwrap(sent.bytes);
  const { metadata, payload } = JSON.parse(text);
  const bytes = random.pick([
    wrap(text + " ".repeat(random.pick([1, 5000]))),
    wrap(JSON.stringify({ payload, metadata })),
    Buffer.from(sent.bytes.toString().toUpperCase()),
  ]);
  return { ...sent, bytes, isCopy: true };
}

/** Bytes that no node may admit. */
export function junkFrom(random: Random, sent: Sent): Buffer {
  return random.pick([
    Buffer.alloc(0),
    sent.bytes.subarray(0, random.below(sent.bytes.length - 2)),
    wrap(unwrap(sent.bytes).replace(sent.signature, [...sent.signature].reverse().join(""))),
    wrap("[".repeat(2000)),
  ]);
}

export function randomQuery(random: Random): Request<"query"> {
  const [contract, name, kwargs] = randomCall(random);
  const simulation = JSON.stringify({ sender: random.pick(ACCOUNTS).publicKey, contract, function: name, kwargs });
  const key = random.pick([`con_board.notes:${random.pick(NOTES)}`, "con_board.last", "__chain__", "", "\0\ud800"]);
  const path = random.pick([
    `/get/${key}`,
    `/get/${"k".repeat(random.pick([2000, 300_000]))}`,
    `/keys/${random.pick(["con_board.notes", "currency", key])}/limit=${random.pick(["2", "-1", "1e99", ""])}/after=a`,
    `/contract_${random.pick(["source", "methods", "vars", "info"])}/${random.pick([...CONTRACTS, "con_board"])}`,
    `/simulate_tx/${wrap(simulation)}`,
    `/simulate_tx/${wrap(simulation).subarray(0, random.below(200))}`,
    random.pick([
      "/contracts/limit=2",
      "/validators_active",
      "/scheduled_state_patches/1",
      "/scheduled_state_patches/",
    ]),
    random.pick(["", "/", "//", "/__proto__", "/p2p/filter/id/x"]),
  ]);
  return { path, height: random.oneIn(8) ? random.pick([-1, 1, 2 ** 63]) : 0, prove: random.oneIn(8) };
}
