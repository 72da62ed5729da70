import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { compile, createEngine, Engine, MemoryStore, wasmBackend } from "#dist/index.js";
import { times } from "#dist/tools/fuzz/random.js";
import { engineParts } from "#dist/vm/platform/index.js";

const answering = (answer) => `@export\ndef f():\n    return ${answer}\n`;

describe("the runtime's modules", () => {
  const IMPORTER = `\
@export
def run(first: int, count: int):
    modules = [importlib.import_module(f"con_{index}") for index in range(first, first + count)]
    return sum([module.f() for module in modules])
`;

  /** An engine whose state has a copy of one contract under every name. It counts the modules that it loads. */
  function withCopies(source) {
    const [importer, copy] = [IMPORTER, source].map((text) => JSON.stringify(text));
    const get = (key) => (key === "con_importer.__source__" ? importer : key.endsWith("__source__") ? copy : undefined);
    const parts = engineParts({ store: { get, nextKey() {}, apply() {} } });
    const seen = { loads: 0, memory: undefined };
    const backend = (text) => {
      const code = parts.backend(text);
      const link = (runtime, module) => {
        seen.loads += Number(text === source);
        seen.memory = runtime.memory;
        return code.link(runtime, module);
      };
      return { ...code, link };
    };
    const engine = new Engine({ ...parts, backend });
    const run = (first, count) =>
      engine.call({ contract: "con_importer", function: "run", kwargs: { first, count } }).encoded;
    return { run, seen };
  }

  it("are dropped after a transaction that loads more than the cache holds", () => {
    const { run, seen } = withCopies(answering(1));
    const cold = run(0, 1);
    expect([run(0, 1), seen.loads]).toEqual([cold, 1]);
    expect([run(0, 4200).result, seen.loads]).toEqual(["4200", 4200]);
    expect([run(0, 1), seen.loads]).toEqual([cold, 4201]);
  });

  it("give the same receipts, in bounded memory, when large ones overflow the cache mid-transaction", () => {
    const { run, seen } = withCopies(answering(`"${"a".repeat(120_000)}".count("a")`));
    const first = run(100, 30);
    const size = seen.memory.bytes.length;
    expect(first.result).toBe(String(30 * 120_000));
    for (let batch = 1; batch < 8; batch++) expect(run(100 + batch * 30, 30)).toEqual(first);
    expect([run(100, 30), seen.loads]).toEqual([first, 270]);
    expect(seen.memory.bytes.length).toBeLessThanOrEqual(size + 32 * 2 ** 20);
  });

  it("count against a transaction's memory whether or not they are cached", () => {
    const { run } = withCopies(`${answering(1)}#${"a".repeat(120_000)}`);
    const cold = run(0, 100);
    expect(cold.error).toBe("MemoryError");
    expect(run(0, 100)).toEqual(cold);
  });
});

it("compiled Wasm is kept for the contracts used last, within a bound", async () => {
  const artefact = await compile(answering(1));
  const compiled = [];
  const backend = wasmBackend((source) => {
    compiled.push(Number(source.trim()));
    return artefact;
  });
  const use = (index) => backend(String(index).padEnd(2 ** 20));
  times(40, use);
  use(39);
  use(0);
  expect(compiled).toEqual([...times(40, Number), 0]);
});

describe("the cache on disk", () => {
  function filled() {
    const cacheDirectory = mkdtempSync(join(tmpdir(), "kiln-"));
    onTestFinished(() => rmSync(cacheDirectory, { recursive: true }));
    const run = (answer = 42) => {
      const store = new MemoryStore([["con_a.__source__", JSON.stringify(answering(answer))]]);
      return createEngine({ cacheDirectory, store }).call({ contract: "con_a", function: "f" }).encoded;
    };
    const files = () =>
      readdirSync(cacheDirectory, { recursive: true })
        .map((name) => join(cacheDirectory, name))
        .filter((path) => statSync(path).isFile());
    const receipt = run();
    expect(receipt.result).toBe("42");
    const [path] = files();
    return { run, files, receipt, path, whole: readFileSync(path) };
  }

  it("is read, not written, while it is whole", () => {
    const { run, receipt, path } = filled();
    const { ino } = statSync(path);
    expect(run()).toEqual(receipt);
    expect(statSync(path).ino).toBe(ino);
  });

  it("rebuilds a file that is empty, cut short, longer or changed anywhere", () => {
    const { run, receipt, path, whole } = filled();
    const flipped = (at) => Uint8Array.from(whole).with(at, whole.at(at) ^ 1);
    const cut = [0, 31, 34, whole.length - 1].map((size) => whole.subarray(0, size));
    for (const damaged of [...cut, Buffer.concat([whole, whole]), ...[0, 32, 40, whole.length >> 1, -1].map(flipped)]) {
      writeFileSync(path, damaged);
      expect(run()).toEqual(receipt);
      expect(readFileSync(path)).toEqual(whole);
    }
  });

  it("does not run another contract's file under this one's name", () => {
    const { run, files, receipt, path } = filled();
    run(43);
    writeFileSync(path, readFileSync(files().find((other) => other !== path)));
    expect(run()).toEqual(receipt);
  });

  it("does without a folder that cannot be written", () => {
    const { run, receipt, path } = filled();
    rmSync(dirname(path), { recursive: true });
    writeFileSync(dirname(path), "");
    expect(run()).toEqual(receipt);
  });

  it("makes room in a full folder", () => {
    const { run, files, path, whole } = filled();
    rmSync(path);
    for (let index = 0; index < 12; index++) writeFileSync(join(dirname(path), `old${index}`), Buffer.alloc(2 ** 18));
    run();
    expect(files()).toContain(path);
    expect(files().reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThanOrEqual(2 ** 21 + whole.length);
  });
});
