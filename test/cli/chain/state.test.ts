import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { addBlock, ann, sign, sourceOf, startChain } from "../../chain/support/chains.js";
import { hex, scratch } from "../../chain/support/directories.js";
import { kiln } from "./kiln.js";

const within = (directory) => (words, options) => kiln([...words.split(" "), "--state", directory], options);

function saved(name, text) {
  const file = join(scratch(), name);
  writeFileSync(file, text);
  return file;
}

const COUNTER = `count = Variable()

@construct
def seed(start: float):
    count.set(start)

@export
def add(amount: float):
    assert amount > 0, "Too little"
    count.set(count.get() + amount)
    return [ctx.signer, str(now)]
`;

describe("a state directory", () => {
  it("takes a deployment and calls, one command at a time", async () => {
    const run = within(join(scratch(), "new"));
    expect(await run(`deploy ${saved("counter.py", COUNTER)} start=1.5`)).toMatchObject({ status: 0 });
    const added = await run("call con_counter add amount=2 --signer ann --now 2030-01-31T12:00+01:00 --json");
    expect(JSON.parse(added.stdout)).toMatchObject({ result: '["ann","2030-01-31 11:00:00"]' });
    const [failed, simulated] = await Promise.all([
      run("call con_counter add amount=0"),
      run("call con_counter add amount=5 --simulate"),
    ]);
    expect([failed.status, failed.stderr]).toEqual([1, expect.stringMatching(/line 9, in add\n +assert amount > 0/)]);
    expect(simulated.stdout).toContain('con_counter.count = {"__fixed__":"8.5"}');
    const values = await Promise.all(
      ["con_counter.count", "none", "con_counter.c --prefix"].map((key) => run(`get ${key}`)),
    );
    expect(values.map(({ stdout }) => stdout)).toEqual([
      '{"__fixed__":"3.5"}\n',
      "null\n",
      'con_counter.count = {"__fixed__":"3.5"}\n',
    ]);
  });

  it("is not made by a command that cannot run", async () => {
    const directory = join(scratch(), "missing");
    const commands = ["call con_a f", "get k", "state export", "state import nothing"];
    commands.push(...["x", "--now 2030-02-30"].map((words) => `deploy ${saved("a.py", COUNTER)} ${words}`));
    const results = await Promise.all(commands.map((words) => within(directory)(words)));
    expect(results.map(({ status, stderr }) => `${status} ${stderr}`)).toEqual([
      ...Array(3).fill(`2 There is no state in ${directory}\n`),
      "2 Cannot read nothing: there is no such file\n",
      expect.stringMatching(/^2 An argument has the form name=value/),
      expect.stringMatching(/^2 --now takes a time/),
    ]);
    expect(existsSync(directory)).toBe(false);
  });

  it("shows a contract's lint errors in its file", async () => {
    const file = saved("bad.py", "@export\ndef f():\n    return eval('1')\n");
    const { status, stderr } = await within(scratch())(`deploy ${file}`);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`${file}:3:`)]);
  });

  it("runs the contracts of a Xian node's export, and keeps them from an import that fails", async () => {
    const run = within(scratch());
    const genesis = [
      { key: "con_board.__source__", value: sourceOf("con_board") },
      { key: "con_board.__xian_ir_v1__", value: "{}" },
      { key: "con_board.cells:7", value: { __fixed__: "1.5" } },
    ];
    const input = JSON.stringify({ hash: "00", number: "9", genesis, nonces: [{ key: "ann:", value: 3 }] }, null, 2);
    expect((await run("state import -", { input })).stdout).toMatch(/^keys {4}4\nroot {4}[0-9a-f]{64}\n$/);
    expect((await run("state import -", { input })).stderr).toMatch(/already holds a state/);
    const cut = await run("state import - --replace", { input: input.slice(0, -40) });
    expect([cut.status, cut.stderr]).toEqual([2, expect.stringMatching(/^standard input, line \d+: expected/)]);
    expect((await run("call con_board bump key=7")).stdout).toMatch(/^result +\{"__fixed__":"2.5"\}/);
    expect((await run("call con_board bump")).stderr).toContain("It takes bump(key: str)");
  });

  it("that a running chain holds can be read, simulated on and copied, and not changed", async () => {
    const [directory, file] = [scratch(), join(scratch(), "state.json")];
    const chain = await startChain({}, {}, directory);
    await addBlock(chain, [sign(ann, 0, "con_board.put", { key: "é", value: [1.5] })]);
    const run = within(directory);
    const [seen, piped] = await Promise.all([
      run("call con_board see --simulate"),
      run("state export"),
      run(`state export ${file}`),
    ]);
    expect(seen.stdout).toContain('["sys","test",1,"HASH1","2030-01-02 03:04:01.678000"]');
    expect(piped.stdout).toBe(readFileSync(file, "utf8"));
    expect((await within(scratch())(`state import ${file}`)).stdout).toContain(hex(chain.head.root));
    await chain.close();
    expect(await run("call con_board see")).toMatchObject({ status: 2, stderr: expect.stringMatching(/only blocks/) });
  });
});
