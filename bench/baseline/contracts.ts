// The workloads written directly in JavaScript: no sandbox, no gas, no rollback and no dispatch on types.
import { createHash } from "node:crypto";
import { divide, multiply, parse, print, SCALE } from "./decimals.js";

type Fixed = { __fixed__: string };

/** Every argument that some function takes. */
type Arguments = Record<"to" | "first" | "second" | "sell" | "buy" | "title", string> &
  Record<"amount" | "first_amount" | "second_amount" | "minimum" | "principal" | "rate", Fixed> &
  Record<"limit" | "n" | "months" | "count" | "rounds", number> & {
    tags: string[];
    attributes: Record<string, Partial<Fixed>>;
  };

export interface Call {
  contract: string;
  function: string;
  signer: string;
  kwargs: Arguments;
}

export const state = new Map<string, string>();
let writes: string[];
let events: string[];

function check(holds: boolean): void {
  if (!holds) throw new Error("assertion failed");
}

const write = (key: string, text: string): void => {
  state.set(key, text);
  writes.push(`"${key}":${JSON.stringify(text)}`);
};
const number = (key: string): bigint => {
  const text = state.get(key);
  return text ? parse(text.slice(14, -2)) : 0n;
};
const emit = (contract: string, event: string, signer: string, caller: string, indexed: string, data: string): number =>
  events.push(
    `{"contract":"${contract}","event":"${event}","signer":"${signer}","caller":"${caller}","data_indexed":{${indexed}},"data":{${data}}}`,
  );

function move(token: string, signer: string, caller: string, from: string, to: string, amount: bigint): void {
  const source = `${token}.balances:${from}`,
    target = `${token}.balances:${to}`,
    held = number(source);
  check(amount > 0n && held >= amount);
  write(source, print(held - amount));
  write(target, print(number(target) + amount));
  emit(token, "Transfer", signer, caller, `"from":"${from}","to":"${to}"`, `"amount":${print(amount)}`);
}
function pull(token: string, owner: string, amount: bigint): void {
  const key = `${token}.approvals:${owner}:con_amm`,
    allowed = number(key);
  check(allowed >= amount);
  write(key, print(allowed - amount));
  move(token, owner, "con_amm", owner, "con_amm", amount);
}
const fibonacci = (n: number): number => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
const NET = parse("0.997");

const functions: Record<string, (step: Call, kwargs: Arguments) => string> = {
  transfer(step, kwargs) {
    move(step.contract, step.signer, step.signer, step.signer, kwargs.to, parse(kwargs.amount.__fixed__));
    return "null";
  },
  approve(step, kwargs) {
    write(`${step.contract}.approvals:${step.signer}:${kwargs.to}`, print(parse(kwargs.amount.__fixed__)));
    return "null";
  },
  add_liquidity(step, kwargs) {
    for (const [token, other, given] of [
      [kwargs.first, kwargs.second, kwargs.first_amount],
      [kwargs.second, kwargs.first, kwargs.second_amount],
    ] as const) {
      pull(token, step.signer, parse(given.__fixed__));
      write(`con_amm.reserves:${token}:${other}`, print(parse(given.__fixed__)));
    }
    return "null";
  },
  swap(step, kwargs) {
    const amount = parse(kwargs.amount.__fixed__);
    const keyIn = `con_amm.reserves:${kwargs.sell}:${kwargs.buy}`,
      keyOut = `con_amm.reserves:${kwargs.buy}:${kwargs.sell}`;
    const heldIn = number(keyIn),
      heldOut = number(keyOut),
      net = multiply(amount, NET);
    const bought = divide(multiply(heldOut, net), heldIn + net);
    check(bought >= parse(kwargs.minimum.__fixed__));
    write(keyIn, print(heldIn + amount));
    write(keyOut, print(heldOut - bought));
    pull(kwargs.sell, step.signer, amount);
    move(kwargs.buy, step.signer, "con_amm", "con_amm", step.signer, bought);
    emit(
      "con_amm",
      "Swap",
      step.signer,
      step.signer,
      `"trader":"${step.signer}"`,
      `"sold":${print(amount)},"bought":${print(bought)}`,
    );
    return print(bought);
  },
  publish(step, kwargs) {
    const slug = kwargs.title
      .toLowerCase()
      .split(/\s+/)
      .filter((word) => /^[a-z0-9]+$/.test(word))
      .join("-");
    const count = Number(state.get("con_records.count") ?? 0) + 1;
    const id = createHash("sha256").update(`${step.signer}/${slug}/${count}`).digest("hex");
    const attributes: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(kwargs.attributes))
      attributes[key.toLowerCase()] = value.__fixed__ ? JSON.parse(print(parse(value.__fixed__))) : value;
    const tags = kwargs.tags.map((tag) => tag.trim().toLowerCase()).sort();
    write(
      `con_records.records:${id}`,
      JSON.stringify({
        slug,
        author: step.signer,
        tags,
        attributes,
        expires: { __time__: [2026, 2, 14, 12, 0, 0, 0] },
      }),
    );
    const key = `con_records.records:by:${step.signer}`;
    write(key, JSON.stringify([...JSON.parse(state.get(key) ?? "[]").slice(-4), id]));
    write("con_records.count", String(count));
    return `"${id}"`;
  },
  collatz(_, { limit }) {
    let longest = 0;
    for (let start = 1; start < limit; start++) {
      let steps = 0;
      for (let n = start; n !== 1; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
      longest = Math.max(longest, steps);
    }
    return String(longest);
  },
  calls: (_, { n }) => String(fibonacci(n)),
  sieve(_, { limit }) {
    const prime = new Uint8Array(limit).fill(1);
    let found = 0;
    for (let i = 2; i < limit; i++)
      if (prime[i]) {
        found++;
        for (let j = i * i; j < limit; j += i) prime[j] = 0;
      }
    return String(found);
  },
  amortize(_, kwargs) {
    let principal = parse(kwargs.principal.__fixed__),
      growth = SCALE,
      interest = 0n;
    const monthly = divide(parse(kwargs.rate.__fixed__), 12n * SCALE);
    for (let base = SCALE + monthly, left = kwargs.months; left; left >>= 1, base = multiply(base, base))
      if (left & 1) growth = multiply(growth, base);
    const payment = divide(multiply(principal, monthly), SCALE - divide(SCALE, growth));
    for (let month = 0; month < kwargs.months; month++) {
      const due = multiply(principal, monthly);
      interest += due;
      principal += due - payment;
    }
    return print(interest);
  },
  tally(_, { count }) {
    const votes = new Map<string, number>();
    for (let i = 0, seed = 12345; i < count; i++) {
      seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
      const name = `candidate_${seed % 97}`;
      votes.set(name, (votes.get(name) ?? 0) + 1);
    }
    const rows = [...votes].map(([name, total]) => [total, name] as const);
    return JSON.stringify(rows.sort((x, y) => x[0] - y[0] || (x[1] < y[1] ? -1 : 1)).slice(-3));
  },
  field(_, { rounds }) {
    const modulus = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;
    let x = 7n;
    for (let i = 0; i < rounds; i++) {
      const square = (x * x) % modulus;
      x = (((square * square) % modulus) * x + BigInt(i)) % modulus;
    }
    return `{"__big_int__":"${x}"}`;
  },
};

export function receiptOf(step: Call): string {
  writes = [];
  events = [];
  const result = JSON.stringify(functions[step.function](step, step.kwargs));
  return `{"status":0,"result":${result},"writes":{${writes}},"events":${JSON.stringify(events)}}`;
}
