// The nine workloads, as replay scripts: set-up, a `mark` step, then the calls that are timed.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

/** A script split at its `mark`. Each step is one line of JSON. */
export interface Script {
  readonly name: string;
  readonly setup: readonly string[];
  readonly calls: readonly string[];
  /** The most time that Kiln may take, as a multiple of plain JavaScript's. Only the nine have such a rival. */
  readonly budget?: number;
}

/** A whole number from `least` to `greatest`. */
type Draw = (least: number, greatest: number) => number;
type Step = Record<string, unknown>;

interface Workload {
  readonly calls: number;
  readonly budget: number;
  build(draw: Draw): readonly [setup: Step[], next: () => Step];
}

const ENVIRONMENT = {
  now: { __time__: [2026, 1, 15, 12, 0, 0, 0] },
  block_num: 7,
  block_hash: "ab".repeat(32),
  chain_id: "bench",
};
const WORDS = "amber basalt cedar delta ember fjord garnet harbor indigo juniper".split(" ");

export function seeded(seed: number): Draw {
  let state = seed;
  return (least, greatest) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const bits = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return least + Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * (greatest - least + 1));
  };
}

export const contractSource = (name: string): string =>
  readFileSync(new URL(`../../../bench/workloads/contracts/con_${name}.py`, import.meta.url), "utf8");

export const account = (index: number): string => createHash("sha256").update(`account ${index}`).digest("hex");

const accounts = (count: number): string[] => Array.from({ length: count }, (_, index) => account(index));
const fixed = (text: string): Step => ({ __fixed__: text });
const amount = (draw: Draw): Step => fixed(`${draw(1, 99)}.${String(draw(1, 999_999)).padStart(6, "0")}`);
const choose = <Item>(draw: Draw, items: readonly Item[]): Item => items[draw(0, items.length - 1)];
const deploy = (name: string, file: string): Step => ({ op: "deploy", name, code: contractSource(file) });
const put = (key: string, text: string): Step => ({ op: "set", key, value: fixed(text) });
const call = (contract: string, name: string, signer: string, kwargs: Step): Step => ({
  op: "call",
  contract,
  function: name,
  signer,
  kwargs,
});

function sample<Item>(draw: Draw, items: readonly Item[], count: number): Item[] {
  const rest = [...items];
  return Array.from({ length: count }, () => rest.splice(draw(0, rest.length - 1), 1)[0]);
}

export const holderStep = (holder: string): Step => put(`con_token.balances:${holder}`, "1000000.5");
export const transferStep = (draw: Draw, from: string, to: string): Step =>
  call("con_token", "transfer", from, { amount: amount(draw), to });

const transfer: Workload["build"] = (draw) => {
  const holders = accounts(10_000);
  const setup = [deploy("con_token", "token"), ...holders.map(holderStep)];
  return [setup, () => transferStep(draw, choose(draw, holders), choose(draw, holders))];
};

const swap: Workload["build"] = (draw) => {
  const traders = accounts(1000);
  const tokens = ["con_gold", "con_silver"];
  const liquidity = {
    first: tokens[0],
    second: tokens[1],
    first_amount: fixed("5000000"),
    second_amount: fixed("7500000"),
  };
  const setup = [
    deploy("con_amm", "amm"),
    ...tokens.flatMap((token) => [
      deploy(token, "token"),
      call(token, "approve", "sys", { amount: fixed("9000000"), to: "con_amm" }),
      ...traders.map((trader) => put(`${token}.balances:${trader}`, "1000000.5")),
      ...traders.map((trader) => put(`${token}.approvals:${trader}:con_amm`, "900000.5")),
    ]),
    call("con_amm", "add_liquidity", "sys", liquidity),
  ];
  const terms = { minimum: fixed("0.01"), deadline: { __time__: [2027, 1, 1, 0, 0, 0, 0] } };
  const next = (): Step => {
    const [sell, buy] = sample(draw, tokens, 2);
    return call("con_amm", "swap", choose(draw, traders), { sell, buy, amount: amount(draw), ...terms });
  };
  return [setup, next];
};

const publish: Workload["build"] = (draw) => {
  const authors = accounts(1000);
  const next = (): Step =>
    call("con_records", "publish", choose(draw, authors), {
      title: sample(draw, WORDS, 5)
        .map((word) => word[0].toUpperCase() + word.slice(1))
        .join(" "),
      tags: sample(draw, WORDS, 4).map((word) => ` ${word.toUpperCase()}`),
      attributes: { Size: draw(1, 1e6), Price: amount(draw), Public: true },
    });
  return [[deploy("con_records", "records")], next];
};

const compute =
  (name: string, kwargs: (draw: Draw) => Step): Workload["build"] =>
  (draw) => [[deploy("con_compute", "compute")], () => call("con_compute", name, "sys", kwargs(draw))];

const loan = (draw: Draw): Step => ({
  principal: fixed(`${draw(1e5, 1e6)}.25`),
  rate: fixed(`0.0${draw(201, 899)}`),
  months: 360,
});

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  transfer: { calls: 100_000, budget: 1, build: transfer },
  swap: { calls: 40_000, budget: 1, build: swap },
  publish: { calls: 50_000, budget: 1, build: publish },
  collatz: { calls: 20_000, budget: 2, build: compute("collatz", (draw) => ({ limit: draw(280, 320) })) },
  calls: { calls: 20_000, budget: 2, build: compute("calls", (draw) => ({ n: draw(17, 19) })) },
  sieve: { calls: 10_000, budget: 3, build: compute("sieve", (draw) => ({ limit: draw(19_000, 21_000) })) },
  amortize: { calls: 10_000, budget: 1.5, build: compute("amortize", loan) },
  tally: { calls: 2000, budget: 1.5, build: compute("tally", (draw) => ({ count: draw(4500, 5500) })) },
  field: { calls: 1500, budget: 1.5, build: compute("field", (draw) => ({ rounds: draw(900, 1100) })) },
};

export function workloadScript(name: string, seed: number, scale = 1): Script {
  const { calls, budget, build } = WORKLOADS[name];
  const [setup, next] = build(seeded(seed));
  return {
    name,
    budget,
    setup: [{ op: "reset", name, env: ENVIRONMENT }, ...setup].map((step) => JSON.stringify(step)),
    calls: Array.from({ length: Math.ceil(calls * scale) }, () => JSON.stringify(next())),
  };
}
