import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { WORKLOADS, workloadScript } from "#dist/bench/workloads/index.js";
import { ALL_RULES, DOUBLING_BYTES, openFaults, rulesOf, TRANSACTION_FLOOR } from "#dist/gas/index.js";
import { compileBytecode, createEngine, printBytecode } from "#dist/index.js";
import { deployed } from "../support/contracts.js";

const exported = (body) => `@export\ndef f(n: int):\n${body.replace(/^/gm, "    ")}\n`;
const under = (rules, body, mode = "wasm") => deployed(exported(body), { engine: createEngine({ rules, mode }) });

describe("a version of the rules", () => {
  test("is the newest unless another is named", () => {
    expect([createEngine().rules, createEngine({ rules: 1 }).rules]).toEqual([2, 1]);
    const header = (options) => printBytecode(compileBytecode(exported("pass"), options)).split("\n")[0];
    expect([header(), header({ rules: 1 })]).toEqual(["kiln-bc-2", "kiln-bc-1"]);
  });

  test.each([0, 3, 1.5, "1"])("%j is refused with those that exist", (rules) => {
    expect(() => createEngine({ rules })).toThrow(/has no rules .*; its versions are 1, 2/);
  });

  test("cannot run on another's runtime", () => {
    const runtime = new WebAssembly.Module(readFileSync("dist/runtime-asm/runtime.wasm"));
    expect(() => createEngine({ rules: 1, runtime })).toThrow("The runtime was built for rules 2, not 1");
  });

  test("says what it leaves open, and the newest leaves nothing", () => {
    expect([openFaults(rulesOf(1)).length > 0, openFaults(ALL_RULES.at(-1))]).toEqual([true, []]);
  });
});

test.each(Object.entries(WORKLOADS))("the workload %s costs the same gas under every version", (name, { calls }) => {
  const { setup, calls: steps } = workloadScript(name, 1, 5 / calls);
  const [first, ...later] = ALL_RULES.map(({ version }) => {
    const engine = createEngine({ rules: version });
    return [...setup, ...steps].map((step) => JSON.parse(engine.execute(step)).gas);
  });
  expect(later).toEqual([first]);
});

test("a chain's least chi is no more than the cheapest call among the examples cost under rules 1", () => {
  const call = deployed(readFileSync("examples/records.py", "utf8"), { engine: createEngine({ rules: 1 }) });
  expect(call("get_record", { record_id: "a" }).chi).toBeGreaterThanOrEqual(TRANSACTION_FLOOR.chi);
});

describe("memory beyond the processor's caches", () => {
  const FILL = 'a = [b"x" * 65000 for i in range(n)]';
  const SPIN = `${FILL}\nfor i in range(100000):\n    pass`;

  test("doubles the price of what follows at each step, under rules 2 alone", () => {
    const spinning = (rules) => {
      const [spin, fill] = [SPIN, FILL].map((body) => under(rules, body));
      return (bytes) =>
        spin("f", { n: Math.floor(bytes / 65_000) }).gas - fill("f", { n: Math.floor(bytes / 65_000) }).gas;
    };
    const [old, now] = [spinning(1), spinning(2)];
    const sizes = [0, ...DOUBLING_BYTES.flatMap((bytes) => [bytes - 150_000, bytes + 150_000]), 100e6];
    expect(sizes.map((bytes) => Math.round(now(bytes) / old(bytes)))).toEqual([1, 1, 2, 2, 4, 4, 8, 8, 16, 16]);
  });

  test("costs the same at any limit that is enough, and in the interpreter, and the whole limit otherwise", () => {
    const [wasm, interpreter] = ["wasm", "interpreter"].map((mode) => under(2, FILL, mode));
    const { gas, chi } = wasm("f", { n: 150 });
    for (let limit = chi - 12; limit < chi + 4; limit++) {
      const receipt = wasm("f", { n: 150 }, { chi: limit });
      expect(receipt).toEqual(interpreter("f", { n: 150 }, { chi: limit }));
      expect(receipt.gas).toBe(Math.min(gas, limit * 1000));
    }
  });

  test("leaves the price of a written byte as it was", () => {
    const code = `store = Variable()\n${exported(`text = ["", "a" * 1001][n % 2]\n${FILL.replace("(n)", "(200)")}\nstore.set(text)`)}`;
    const call = deployed(code);
    const [empty, long] = [0, 1].map((n) => call("f", { n }).gas);
    const written = long - empty;
    expect(written).toBeGreaterThanOrEqual(1001 * 24);
    expect(written).toBeLessThan(1001 * 24 * 2);
  });

  test("leaves the price of the largest deployment nearly as it was", () => {
    const code = `${exported("pass")}# ${"é\t".repeat(43_000)}\n`;
    const [old, now] = [1, 2].map((rules) => createEngine({ rules }).deploy({ name: "con_large", code }));
    expect([old.status, now.status]).toEqual([0, 0]);
    expect(now.gas / old.gas).toBeLessThan(1.01);
  });

  test("does not make the next transaction dearer", () => {
    const call = under(2, SPIN);
    const before = call("f", { n: 0 }).gas;
    call("f", { n: 200 });
    expect(call("f", { n: 0 }).gas).toBe(before);
  });
});

describe("output", () => {
  test.each(['return "a" * n', 'assert False, "a" * n'])("of `%s` pays as a write does past 512 bytes", (body) => {
    const [old, now] = [under(1, body), under(2, body)];
    const extra = (n) => now("f", { n }).gas - old("f", { n }).gas;
    expect([extra(510), extra(511), extra(100_510)]).toEqual([0, 24, 2_400_000]);
  });

  test("has no long name in its traceback", () => {
    const name = "g".repeat(5000);
    const body = `return ${name}()`;
    const code = `${exported(body)}def ${name}():\n    assert False\n`;
    const lengths = [1, 2].map(
      (rules) => deployed(code, { engine: createEngine({ rules }) })("f", { n: 0 }).traceback[1].function.length,
    );
    expect(lengths).toEqual([5000, 128]);
  });
});
