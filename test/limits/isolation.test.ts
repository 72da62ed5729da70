import { describe, expect, it } from "vitest";
import { createEngine, MemoryStore } from "#dist/index.js";
import { deployed, outcome } from "../support/contracts.js";

const answering = (answer) => `@export\ndef f():\n    return ${answer}\n`;

const LEAKY = `\
seen = []
constant = [[1], {"a": [2]}]
table = Hash(default_value=[])
cell = Variable()
Noted = LogEvent("Noted", {"n": int})

def remember(held=[]):
    held.append(1)
    return held

def dive(value):
    return str(value) + dive(value)

@export
def soil(ending: str):
    seen.append(1)
    constant[0].append(1)
    constant[1]["a"].append(1)
    table["absent"].append(1)
    remember()
    random.seed("salt")
    random.random()
    if ending == "success":
        return
    cell.set(1)
    ctx.owner = "eve"
    Noted({"n": 1})
    deep = []
    for level in range(300):
        deep = [deep]
    if ending == "nesting":
        str([seen, deep])
    if ending == "depth":
        sorted([1], key=dive)
    while ending == "gas":
        pass
    while ending == "memory":
        block = [0] * 131072
    assert ending == "simulation"

@export
def look():
    random.seed()
    return str([seen, constant, table["absent"], remember(), cell.get(), random.random(), ctx.owner, ctx.caller])

@export
def draw():
    return random.random()
`;

describe.each(["wasm", "interpreter"])("in %s mode", (mode) => {
  const engine = createEngine({ mode });

  it.each([
    ["success", undefined],
    ["simulation", undefined],
    ["assertion", "AssertionError"],
    ["nesting", "RecursionError"],
    ["depth", "RecursionError"],
    ["gas", "ChiExceededError"],
    ["memory", "MemoryError"],
  ])("nothing survives a transaction that ends in %s", (ending, error) => {
    const call = deployed(LEAKY, { engine });
    const before = [call("look"), call("draw")];
    const env = { block_num: 9, block_hash: "ff" };
    const request = { contract: "con_test", function: "soil", kwargs: { ending }, signer: "eve", env };
    const chi = ending === "gas" ? 50 : undefined;
    expect(engine[ending === "simulation" ? "simulate" : "call"]({ ...request, chi }).error).toBe(error);
    expect([call("draw"), call("look")].reverse()).toEqual(before);
    expect(before.map(({ status }) => status)).toEqual([0, 1]);
  });

  const FACTORY = `\
@export
def make(code: str):
    Contract.deploy(name="con_new", code=code)
    assert importlib.import_module("con_new").f() != 1, "ran"
`;
  const failing = `@construct\ndef setup():\n    assert False, "ran"\n\n${answering(1)}`;

  it.each([
    ["simulated", () => engine.simulate({ name: "con_new", code: answering(1) }), "null"],
    ["failed in its constructor", () => engine.deploy({ name: "con_new", code: failing }), "AssertionError: ran"],
    [
      "undone with its factory's transaction",
      () => engine.call({ contract: "con_test", function: "make", kwargs: { code: answering(1) } }),
      "AssertionError: ran",
    ],
  ])("a deployment that is %s leaves no code behind", (_, attempt, expected) => {
    deployed(FACTORY, { engine });
    expect(outcome(attempt().encoded)).toBe(expected);
    expect(engine.call({ contract: "con_new", function: "f" }).error).toBe("ImportError");
    expect(engine.deploy({ name: "con_new", code: answering(2) }).status).toBe(0);
    expect(engine.call({ contract: "con_new", function: "f" }).encoded.result).toBe("2");
  });

  it("the code that runs is the source in the store, whatever ran under its name before", () => {
    const call = deployed(answering(1), { engine });
    expect(outcome(call("f"))).toBe("1");
    engine.store = new MemoryStore([["con_test.__source__", JSON.stringify(answering(2))]]);
    expect(outcome(call("f"))).toBe("2");
    engine.set("con_test.__source__", null);
    expect(call("f").error).toBe("ImportError");
  });
});
