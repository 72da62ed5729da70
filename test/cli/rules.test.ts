import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startChain } from "../chain/support/chains.js";
import { scratch } from "../chain/support/directories.js";
import { kiln, receiptsOf, script } from "./chain/kiln.js";

/** The first rules refuse the semicolon, and take `size` for the export where later ones take it for the store. */
const SEMICOLON = "@export\ndef f():\n    return 1;\n";
const TWINS = "size = Variable(default_value=7)\n@export\ndef size():\n    return size.get()\n";

function saved(code: string): string {
  const path = join(scratch(), "con_a.py");
  writeFileSync(path, code);
  return path;
}

test.for([["run"], ["compile"], ["types"], ["deploy", "--state"]])(
  "kiln %s follows --rules",
  async ([command, state]) => {
    const words = [command, saved(SEMICOLON), ...(state ? [state, scratch()] : [])];
    const refusal = { status: 1, stderr: expect.stringContaining("con_a.py:3:13: error E001") };
    expect(await kiln([...words, "--rules", "1"])).toMatchObject(refusal);
    expect((await kiln(words)).status).toBe(0);
  },
);

test("kiln lint reports a semicolon under any rules, and an unknown version is named", async () => {
  const path = saved(SEMICOLON);
  expect(await kiln(["lint", path, "--rules", "2"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("E001"),
  });
  for (const version of ["0", "99", "1.0", "kiln-bc-1"]) {
    const stderr = expect.stringMatching(`'${version}' is invalid. This Kiln has no such rules; its versions are 1, 2`);
    expect(await kiln(["lint", path, "--rules", version])).toMatchObject({ status: 2, stderr });
  }
});

test("the compiler's output and the profile are those of the rules", async () => {
  const path = saved(TWINS);
  expect((await kiln(["compile", path, "--rules", "1"])).stdout).toMatch(/^kiln-bc-1\n/);
  const graph = join(scratch(), "graph.json");
  const [{ error, gas, profile }] = receiptsOf(
    await kiln(["run", path, "size", "--rules", "1", "--json", "--flame-graph", graph]),
  );
  expect([error, profile.functions.reduce((sum, each) => sum + each.gas, 0)]).toEqual(["AttributeError", gas]);
});

test("a state that names rules decides, unless --rules is given", async () => {
  const genesis = { engine: { bytecode_version: "kiln-bc-1" }, contracts: [{ name: "con_a", code: TWINS }] };
  const [chain, copy] = [scratch(), scratch()];
  await startChain({}, genesis, chain);
  await kiln(["state", "import", "-", "--state", copy], {
    input: (await kiln(["state", "export", "--state", chain])).stdout,
  });
  const input = script({ op: "call", contract: "con_a", function: "size" });
  const call = ["call", "con_a", "size", "--json", "--state"];
  for (const words of [
    [...call, chain, "--simulate"],
    [...call, copy],
    ["replay", "-", "--state", copy],
  ]) {
    expect(receiptsOf(await kiln(words, { input }))).toMatchObject([{ error: "AttributeError" }]);
    expect(receiptsOf(await kiln([...words, "--rules", "2"], { input }))).toMatchObject([{ result: "7" }]);
  }
});

test("a state that names unknown rules is refused, with what to install", async () => {
  const state = scratch();
  const value = { engine: { bytecode_version: "kiln-bc-99" } };
  await kiln(["replay", "-", "--state", state], { input: script({ op: "set", key: "__chain__", value }) });
  const stderr = expect.stringMatching(/"kiln-bc-99".*install a release/);
  expect(await kiln(["replay", "-", "--state", state])).toMatchObject({ status: 2, stderr });
});
