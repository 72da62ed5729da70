import { expect, it } from "vitest";
import { createEngine } from "#dist/index.js";
import { Random } from "#dist/tools/fuzz/random.js";
import { callWithGas, deployStep, RESET } from "#dist/tools/fuzz/script.js";
import { programDeployment } from "#dist/tools/fuzz/targets/programs.js";
import { receiptsOf } from "./replay.js";

const engines = [createEngine(), createEngine({ mode: "interpreter" })];
const simulate = (engine, step) => engine.execute(step, { simulate: true });

/** Runs a call with every amount of gas up to what it needs, and gives the places at which it ran out. */
function sweep(deployment, contract, name, kwargs, most = Number.POSITIVE_INFINITY) {
  for (const engine of engines) {
    expect(receiptsOf(engine, deployment).filter((receipt) => JSON.parse(receipt).status !== 0)).toEqual([]);
  }
  const whole = JSON.parse(simulate(engines[0], callWithGas(contract, name, kwargs, 1_000_000)));
  if (whole.gas > most) return undefined;
  const places = new Set();
  for (let given = 0; ; given++) {
    const step = callWithGas(contract, name, kwargs, given);
    const [wasm, interpreter] = engines.map((engine) => simulate(engine, step));
    if (wasm !== interpreter) expect(wasm, `with ${given} gas`).toBe(interpreter);
    const { result, error, gas, chi, traceback } = JSON.parse(wasm);
    if (error !== "ChiExceededError") {
      expect([result, error, given >= whole.gas]).toEqual([whole.result, whole.error, true]);
      return places;
    }
    if (chi !== Math.ceil(given / 1000) || gas !== chi * 1000) expect.fail(`${wasm} does not cost its whole limit`);
    for (const place of traceback) places.add(`${place.contract}.${place.function}`);
  }
}

const LIBRARY = `\
scale = [n * n for n in range(3)]

@export
def triple(value: int):
    return value * scale[0]
`;

const MAIN = `\
import con_library
totals = Hash(default_value=0)

def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

def negate(value):
    return -value

@export
def run(n: int):
    total = 2 ** 62 - 9
    items = sorted([index * index % 7 for index in range(n)], key=negate)
    for item in items:
        total += item
    while n > 0:
        n -= 1
        items[n] = fibonacci(n) + 0.5
    totals[f"{n}"] += total
    return items
`;

it("a run through loops, callbacks, storage and an import ends alike wherever its gas runs out", () => {
  const deployment = [RESET, deployStep("con_library", LIBRARY), deployStep("con_main", MAIN)];
  expect([...sweep(deployment, "con_main", "run", '{"n":6}')].sort()).toEqual([
    "con_library.<module>",
    "con_main.<module>",
    "con_main.fibonacci",
    "con_main.negate",
    "con_main.run",
  ]);
});

it("generated programs end alike wherever their gas runs out", () => {
  for (let round = 0, swept = 0; swept < 2; round++) {
    const places = sweep(
      programDeployment(new Random(`sweep ${round}`)),
      "con_program",
      "report",
      '{"p0":3,"p1":-2}',
      9000,
    );
    if (places?.has("con_program.report")) swept++;
    expect(round).toBeLessThan(40);
  }
});
