import { describe, expect, it } from "vitest";
import { createEngine, Engine, MemoryStore } from "#dist/index.js";
import { engineParts } from "#dist/vm/platform/index.js";
import { deployed } from "../support/contracts.js";

const CONTRACT = `\
table = Hash(default_value=0)

@construct
def setup():
    table["a"] = 1
    table["b"] = 2

def weight(key):
    return table[key]

@export
def work():
    table["c"] = sum(table.all()) + len(sorted(["x", "y"], key=weight))
    table["d"] = importlib.import_module("con_other").f()
`;
const OTHER = "@export\ndef f():\n    return 5\n";

function prepared(engine) {
  const call = deployed(CONTRACT, { engine });
  engine.set("con_other.__source__", OTHER);
  return () => call("work");
}

const expected = prepared(createEngine())();

describe.each(["wasm", "interpreter"])("in %s mode", (mode) => {
  // A full native stack is a RangeError and a trap a RuntimeError, so those must not be taken for the engine's own.
  it.each([new Error("disk"), new RangeError("disk"), new WebAssembly.RuntimeError("disk"), "disk"])(
    "whichever use of the store throws %o, the embedder gets it, nothing is written, and the engine goes on",
    (error) => {
      const state = new MemoryStore();
      const failed = new Set();
      let patience = Number.POSITIVE_INFINITY;
      const guarded =
        (method) =>
        (...args) => {
          if (patience-- !== 0) return state[method](...args);
          failed.add(method);
          throw error;
        };
      const store = { get: guarded("get"), nextKey: guarded("nextKey"), apply: guarded("apply") };
      const work = prepared(createEngine({ mode, store }));
      const before = [...state.entries()];

      let receipt = null;
      for (let uses = 0; !receipt; uses++) {
        patience = uses;
        try {
          receipt = work();
        } catch (thrown) {
          expect(thrown).toBe(error);
          expect([...state.entries()]).toEqual(before);
        }
      }
      expect([...failed].sort()).toEqual(["apply", "get", "nextKey"]);
      expect(receipt).toEqual(expected);
      expect(receipt.status).toBe(0);
    },
  );
});

/** `(func (export "enter") (param i32 i32) (result i64) BODY)`. */
function entryWith(body) {
  const sections = [
    [1, [1, 0x60, 2, 0x7f, 0x7f, 1, 0x7e]],
    [3, [1, 0]],
    [7, [1, 5, ...Buffer.from("enter"), 0, 0]],
    [10, [1, body.length + 2, 0, ...body, 0x0b]],
  ];
  const bytes = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...sections.flatMap(([id, part]) => [id, part.length, ...part])];
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports.enter;
}

const UNREACHABLE = [0x00];
const CALL_ITSELF = [0x20, 0, 0x20, 1, 0x10, 0];
const refuse = () => {
  throw new Error("no memory");
};

it.each([
  ["a trap", (code) => ({ ...code, link: () => entryWith(UNREACHABLE) }), WebAssembly.RuntimeError],
  ["a full native stack", (code) => ({ ...code, link: () => entryWith(CALL_ITSELF) }), RangeError],
  ["a failure to compile", refuse, "no memory"],
  ["a failure to link", (code) => ({ ...code, link: refuse }), "no memory"],
])("%s in the middle of a transaction is thrown, nothing is written, and the engine goes on", (_, spoil, thrown) => {
  const parts = engineParts();
  const spoiled = OTHER.replace("5", "6");
  const backend = (source) => (source === spoiled ? spoil(parts.backend(source)) : parts.backend(source));
  const engine = new Engine({ ...parts, backend });
  const work = prepared(engine);
  engine.set("con_other.__source__", spoiled);
  expect(work).toThrow(thrown);
  expect(engine.get("con_test.table:c")).toBeNull();
  engine.set("con_other.__source__", OTHER);
  expect(work()).toEqual(expected);
});
