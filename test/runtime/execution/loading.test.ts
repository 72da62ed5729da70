import { describe, expect, test } from "vitest";
import { createEngine, Engine, MemoryStore } from "#dist/index.js";
import { times } from "#dist/tools/fuzz/random.js";
import { engineParts } from "#dist/vm/platform/index.js";

const ONE = "@export\ndef one():\n    return 1\n";
const holding = (expression, top = "") => `${top}${ONE}def unused():\n    return ${expression}\n`;
const nested = (depth, text) => holding(`${'f"{'.repeat(depth)}'${text}'${'=}"'.repeat(depth)}`);
const tupleOf = (count, item) => `(${times(count, item).join()},)`;

const IMPORTER = `\
@export
def run(names: list):
    return sum([importlib.import_module(name).one() for name in names])
`;

const stateOf = (sources) =>
  new MemoryStore(
    Object.entries({ con_main: IMPORTER, ...sources }).map(([name, text]) => [
      `${name}.__source__`,
      JSON.stringify(text),
    ]),
  );

const run = (engine, names, chi = undefined) =>
  engine.call({ contract: "con_main", function: "run", kwargs: { names }, chi }).encoded;

/** How much more a call costs with `paidLoading` than without. */
function surcharge(sources, names = Object.keys(sources)) {
  const [before, after] = [1, 2].map((rules) =>
    run(createEngine({ rules, mode: "interpreter", store: stateOf(sources) }), names),
  );
  expect([before.result, after.result]).toEqual([String(names.length), String(names.length)]);
  return after.gas - before.gas;
}

const FIELDS = times(40, (index) => `N${index}`);
const SWOLLEN = {
  "nested f-strings": nested(48, `é${"a".repeat(2000)}`),
  "folded ints": holding(
    tupleOf(2000, (index) => `B+${index}`),
    "B = 1 << 500\n",
  ),
  events: holding(
    tupleOf(40, (index) => `e${index}`),
    FIELDS.map((name) => `${name} = "${name.padEnd(64, "x")}"\n`).join("") +
      times(40, (index) => `e${index} = LogEvent("E${index}", {${FIELDS.map((name) => `${name}:int`)}})\n`).join(""),
  ),
};

describe.each(Object.entries(SWOLLEN))("constants far larger than their source: %s", (_, source) => {
  const sources = { con_a: source };

  test("are paid for once in a transaction", () => {
    const once = surcharge(sources);
    expect(once).toBeGreaterThan(100_000);
    expect(surcharge(sources, ["con_a", "con_a", "con_a"])).toBe(once);
  });

  test("cost the same cold, warm and interpreted, also when the gas does not reach", () => {
    const reference = createEngine({ mode: "interpreter", store: stateOf(sources) });
    const whole = run(reference, ["con_a"]);
    const short = run(reference, ["con_a"], whole.chi - 50);
    expect(short.error).toBe("ChiExceededError");
    const engine = createEngine({ store: stateOf(sources) });
    const limits = [whole.chi - 50, undefined, undefined, whole.chi - 50];
    expect(limits.map((chi) => run(engine, ["con_a"], chi))).toEqual([short, whole, whole, short]);
  });
});

test("each further character of such constants costs 2 gas, less what its source has paid", () => {
  const [less, more] = [3000, 4000].map((length) => surcharge({ con_a: nested(10, "a".repeat(length)) }));
  // The text is a constant of its own, and a part of one at each of the ten levels.
  expect(more - less).toBe(2 * 1000 * (11 - 3));
});

test.each([
  [
    "functions",
    ONE + times(900, (index) => `def g${index}(a, b):\n    return [a * ${index}, {"k${index}": b}]\n`).join(""),
  ],
  ["a table of decimals", holding(tupleOf(5000, (index) => ` 1.${index}1`))],
  ["a table of ints", holding(tupleOf(5000, (index) => ` ${index}`))],
  ["a long text", holding(`"é${"a".repeat(60_000)}"`)],
  [
    "stores and events",
    holding(
      tupleOf(60, (index) => `table${index}, Moved${index}`),
      times(
        60,
        (index) =>
          `table${index} = Hash()\nMoved${index} = LogEvent("Moved${index}", {"from": indexed(str), "to": indexed(str), "amount": int})\n`,
      ).join(""),
    ),
  ],
])("an ordinary contract pays nothing for its constants: %s", (_, source) => {
  expect(surcharge({ con_a: source })).toBe(0);
});

test("a transaction pays for each contract after its first 32", () => {
  const copies = (count) => Object.fromEntries(times(count, (index) => [`con_${index}`, ONE]));
  expect([31, 32, 40].map((count) => surcharge(copies(count)))).toEqual([0, 30_000, 9 * 30_000]);
  const engine = createEngine({ store: stateOf(copies(40)) });
  const names = Object.keys(copies(40));
  expect(run(engine, names)).toEqual(run(engine, names));
});

test.each([1, 2])(
  "under rules %i, large constants that fit are loaded once, and drive out no other module",
  (rules) => {
    const parts = engineParts({ rules, store: stateOf({ con_a: nested(48, `é${"a".repeat(16_600)}`), con_b: ONE }) });
    let loads = 0;
    const backend = (source) => {
      loads++;
      return parts.backend(source);
    };
    const engine = new Engine({ ...parts, backend });
    const [cold, ...warm] = times(3, () => run(engine, ["con_a", "con_b"]));
    expect([cold.result, warm, loads]).toEqual(["2", [cold, cold], 3]);
  },
);

test("constants of every width and length read back as they were written", () => {
  const texts = [0, 1, 15, 16, 17, 33].flatMap((length) =>
    ["", "\x7f", "é", "😀"].map((end) => "a".repeat(length) + end),
  );
  const long = ["x", "y"].map((end) => "b".repeat(20_000) + end);
  const decimals = ["0.0", "100.0", "-0.5", "1e55", "1e-30", "1020.0304"];
  const code = `@export
def texts():
    return [${[...texts, ...long, ...long].map((text) => JSON.stringify(text))}]
@export
def others():
    return [list(b"a\\xff\\x00"), -(1 << 100) == -int("1" + "0" * 100, 2), ${decimals.map((text) => `${text} == decimal("${text}")`)}]
`;
  const engine = createEngine();
  expect(engine.deploy({ name: "con_a", code }).status).toBe(0);
  const [read, others] = ["texts", "others"].map((name) =>
    JSON.parse(engine.call({ contract: "con_a", function: name }).encoded.result),
  );
  expect(read).toEqual([...texts, ...long, ...long]);
  expect(others).toEqual([[97, 255, 0], true, ...decimals.map(() => true)]);
});
