import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ContractCode, UncompiledError } from "#dist/chain/code/index.js";
import { sourcesOf, sourcesWritten } from "#dist/chain/code/sources.js";
import { Chain } from "#dist/chain/index.js";
import { rulesOf } from "#dist/gas/index.js";
import { MemoryStore, SUBMISSION_SOURCE } from "#dist/index.js";
import { times } from "#dist/tools/fuzz/random.js";
import { addBlock, ann, bea, genesisWith, sign, startChain } from "./support/chains.js";
import { closedAfter, scratch } from "./support/directories.js";

/** Without the user's cache, only the state's own folder can save a compilation. */
const engine = { cacheDirectory: false };
const answering = (answer) => `@export\ndef f():\n    return ${answer}\n`;
const stored = (name, source) => [`${name}.__source__`, JSON.stringify(source)];
const deployment = (nonce, name, code) =>
  sign(ann, nonce, "submission.submit_contract", { name, code }, { chiSupplied: 9000 });
const answers = ({ outcomes }) => outcomes.map(({ receipt }) => receipt.result ?? receipt.error);

const generations = (directory) => readdirSync(join(directory, "code")).sort();
const files = (directory) =>
  generations(directory).flatMap((name) =>
    readdirSync(join(directory, "code", name)).map((file) => join(directory, "code", name, file)),
  );

/** Counts how often this thread waits for the compiler, and how many contracts it hands to V8. */
async function watching(action) {
  const waits = vi.spyOn(Atomics, "store");
  const { Module } = WebAssembly;
  let loaded = 0;
  WebAssembly.Module = new Proxy(Module, {
    construct(target, args) {
      loaded++;
      return new target(...args);
    },
  });
  try {
    const result = await action();
    return { result, compiled: waits.mock.calls.filter(([array]) => array.length === 1).length, loaded };
  } finally {
    WebAssembly.Module = Module;
    waits.mockRestore();
  }
}

const blockOf = (chain, transactions) => watching(async () => answers(await addBlock(chain, transactions)));
const ready = (result) => ({ result, compiled: 0, loaded: 0 });

describe("a block finds its code ready", () => {
  async function closedChain() {
    const directory = scratch();
    const chain = await startChain({ engine }, {}, directory);
    expect(await blockOf(chain, [deployment(0, "con_a", answering(7))])).toEqual({
      result: ["null"],
      compiled: 1,
      loaded: 1,
    });
    await chain.close();
    const reopen = async () => {
      const reopened = closedAfter(await Chain.open(directory, { workers: 0, engine }));
      expect(await blockOf(reopened, [sign(bea, 0, "con_a.f")])).toEqual(ready(["7"]));
    };
    return { directory, reopen };
  }

  it("after a restart, which writes no file again", async () => {
    const { directory, reopen } = await closedChain();
    const inodes = () => files(directory).map((file) => statSync(file).ino);
    const before = inodes();
    await reopen();
    expect([inodes(), before.length]).toEqual([before, 4]);
  });

  it("when its files were damaged, swapped or lost", async () => {
    const { directory, reopen } = await closedChain();
    const paths = files(directory);
    const whole = paths.map((path) => readFileSync(path));
    writeFileSync(paths[0], whole[0].subarray(0, 100));
    writeFileSync(paths[1], whole[2]);
    writeFileSync(paths[2], "");
    rmSync(paths[3]);
    await reopen();
    expect(paths.map((path) => readFileSync(path))).toEqual(whole);
  });

  it("when another compiler made them, and that one's files and any strays are gone", async () => {
    const { directory, reopen } = await closedChain();
    const [paths, [name]] = [files(directory), generations(directory)];
    cpSync(join(directory, "code", name), join(directory, "code", "rules-2-older"), { recursive: true });
    rmSync(join(directory, "code", name), { recursive: true });
    mkdirSync(join(directory, "code", name));
    writeFileSync(`${paths[0]}.unfinished`, "");
    await reopen();
    expect([generations(directory), files(directory)]).toEqual([[name], paths]);
  });

  it("when no file can be written", async () => {
    const { directory, reopen } = await closedChain();
    rmSync(join(directory, "code"), { recursive: true });
    writeFileSync(join(directory, "code"), "");
    const warnings = vi.spyOn(process, "emitWarning").mockReturnValue();
    onTestFinished(() => warnings.mockRestore());
    await reopen();
    expect(warnings.mock.calls).toEqual([[expect.stringContaining("cannot keep compiled contracts"), "KilnWarning"]]);
  });

  it("for genesis entries, also those that the compiler refuses", async () => {
    const entries = [
      ...genesisWith().entries,
      stored("con_a", answering(7)),
      stored("con_b", "def ("),
      stored("con_c", 5),
    ];
    const chain = await startChain({ engine }, { entries });
    const calls = ["con_a.f", "con_b.f", "con_b.f", "con_c.f"].map((target, nonce) => sign(bea, nonce, target));
    expect(await blockOf(chain, calls)).toEqual(ready(["7", "LintingError", "LintingError", "LintingError"]));
  });

  it("after a restore", async () => {
    const origin = await startChain({ engine });
    await addBlock(origin, [deployment(0, "con_a", answering(7))]);
    const file = join(scratch(), "snapshot");
    await origin.snapshots.save((await origin.snapshots.take()).height, file);
    const chain = closedAfter(await Chain.open(scratch(), { workers: 0, engine }));
    await chain.restoreFile(file);
    expect(await blockOf(chain, [sign(bea, 0, "con_a.f")])).toEqual(ready(["7"]));
  });

  it("at an upgrade, after which the old rules' files go", async () => {
    const directory = scratch();
    const chain = await startChain({ engine, upgrades: [{ height: 2, rules: 2 }] }, { rules: 1 }, directory);
    await addBlock(chain, [deployment(0, "con_a", answering(7))]);
    expect([chain.rules, generations(directory).length]).toEqual([1, 2]);
    expect(await blockOf(chain, [sign(bea, 0, "con_a.f")])).toEqual(ready(["7"]));
    await chain.close();
    expect(generations(directory)).toEqual([expect.stringMatching(/^rules-2-/)]);
  });
});

it("keeps no file for a deployment that fails, is refused or is simulated", async () => {
  const directory = scratch();
  const chain = await startChain({ engine }, {}, directory);
  const before = files(directory);
  const failing = `${answering(1)}@construct\ndef seed():\n    assert False\n`;
  const block = await addBlock(chain, [deployment(0, "con_a", failing), deployment(1, "con_b", "def (")]);
  expect(answers(block)).toEqual(["AssertionError", "LintingError"]);
  const kwargs = JSON.stringify({ name: "con_c", code: answering(2) });
  expect(chain.simulate({ sender: "ann", contract: "submission", function: "submit_contract", kwargs }).status).toBe(0);
  expect(files(directory)).toEqual(before);
});

it("keeps no code for the interpreter", async () => {
  const directory = scratch();
  const chain = await startChain({ engine: { mode: "interpreter" } }, {}, directory);
  const block = await addBlock(chain, [deployment(0, "con_a", answering(7)), sign(bea, 0, "con_a.f")]);
  expect([answers(block), existsSync(join(directory, "code"))]).toEqual([["null", "7"], false]);
});

describe("a prepared folder", () => {
  const rules = rulesOf();
  const deploy = (user, answer) => user.deploy({ name: `con_new${answer}`, code: answering(answer) }).status;

  async function prepared(bounds = undefined) {
    const store = new MemoryStore(times(6, (index) => stored(`con_${index}`, answering(index))));
    const writer = closedAfter(new ContractCode(scratch(), engine, "writer", bounds));
    await writer.prepare(store, [rules]);
    const callAll = (code) => {
      const user = code.engine(rules, store);
      return watching(() => times(6, (index) => user.call({ contract: `con_${index}`, function: "f" }).encoded.result));
    };
    return { store, writer, callAll };
  }

  it("serves the contracts that memory has no room for", async () => {
    const { writer, callAll } = await prepared({ contracts: 2, bytes: 2 ** 30 });
    expect(await callAll(writer)).toEqual({ result: times(6, String), compiled: 0, loaded: 5 });
  });

  it("loses none from memory to code that was never committed", async () => {
    const { store, writer, callAll } = await prepared({ contracts: 7, bytes: 2 ** 30 });
    const user = writer.engine(rules, new MemoryStore());
    expect(times(8, (index) => deploy(user, 100 + index))).toEqual(times(8, () => 0));
    expect(store.get("con_new100.__source__")).toBeUndefined();
    expect(await callAll(writer)).toEqual(ready(times(6, String)));
  });

  it.each(["reader", "speculator"])("spares a %s the compiler", async (role) => {
    const { writer, callAll } = await prepared();
    const code = new ContractCode(writer.directory, engine, role);
    expect(await callAll(code)).toEqual({ result: times(6, String), compiled: 0, loaded: 6 });
  });

  it("leaves a speculator unable to deploy new code", async () => {
    const { store, writer } = await prepared();
    const user = new ContractCode(writer.directory, engine, "speculator").engine(rules, store);
    expect(() => deploy(user, 100)).toThrow(UncompiledError);
  });
});

it("finds every contract with one seek for each name, whatever their keys", () => {
  const names = ["a", "con_a", "con_a-b", "con_a0", "con_a_", "é"];
  const bulk = [...names, "__n"].flatMap((name) =>
    times(200, (index) => [`${name}.${index % 2 ? "H" : "h"}:${index}`, "1"]),
  );
  const store = new MemoryStore([
    ...bulk,
    ["con_a", "1"],
    ["con_a/", "1"],
    ...names.map((name) => stored(name, `# ${name}`)),
  ]);
  const seeks = vi.spyOn(store, "nextKey");
  expect([...sourcesOf(store)].sort()).toEqual([SUBMISSION_SOURCE, ...names.map((name) => `# ${name}`)].sort());
  expect(seeks).toHaveBeenCalledTimes(9);
});

it("takes only a contract's own source from a block's writes", () => {
  const writes = [stored("con_a", "# a"), stored("con_a.h:x", "# x"), stored("con_b", 5), ["con_c.__source__", null]];
  expect(sourcesWritten(new Map(writes))).toEqual(["# a"]);
});
