import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPatch } from "#dist/chain/index.js";
import { scratch } from "../support/directories.js";
import { approval, startNetwork, V1, V2, writePatch } from "./support.js";

const PATCH = {
  patch_id: "mend",
  activation_height: 2,
  changes: [
    { key: "validators.active_validators", value: [V1] },
    { key: "foundation.owner", value: null },
    { key: "con_app.price", value: 2.5 },
  ],
};

test("a patch has the hash that Xian's node gives it, whatever its layout", () => {
  const file = join(scratch(), "short.json");
  const changes = '[{"key":"b.x","value":{"z":1,"a":"é","f":1.50}},{"value":2,"key":"a.x"}]';
  writeFileSync(file, `\ufeff{"version":1,\r\n"patch_id":"short","activation_height":50,"changes":${changes}}`);
  expect(readPatch(file)).toMatchObject({
    hash: "f37b2021a99e9219a1a134078e48ea57b19d866bd81a87bb54fe1b935ad5c4c3",
    changes: [{ value: "2" }, { value: '{"a":"\\u00e9","f":1.5,"z":1}' }],
  });
  writeFileSync(
    file,
    '{"version":1,"patch_id":"f","activation_height":1,"changes":[{"key":"a","value":[1e2,1E-7,-0.00012,1e16]}]}',
  );
  expect(readPatch(file).changes[0].value).toBe("[100.0,1e-07,-0.00012,1e+16]");
});

test.each([
  ['{"version":1,\n"patch_id":}', /bad.json:2: not JSON/],
  ['{"version":2}', /bad.json: "version" must be 1/],
  ['{"version":1,"patch":"a"}', /has no member "patch"/],
  ['{"version":1,"patch_id":"a","activation_height":1,"changes":[{"key":"a"}]}', /"a" has no "value"/],
])("a file that is no patch is refused: %s", (text, message) => {
  const file = join(scratch(), "bad.json");
  writeFileSync(file, text);
  expect(() => readPatch(file)).toThrow(message);
});

test("a missing or altered file stops the chain before its block, until the right one is there", async () => {
  const patchDirectory = scratch();
  const { hash } = readPatch(writePatch(scratch(), PATCH));
  const { block, chain, get } = await startNetwork(approval("mend", 2, hash), { patchDirectory });
  expect(chain.comingPatches()).toMatchObject([{ id: "mend", height: 2, lack: expect.stringContaining(hash) }]);
  await block();
  await expect(block()).rejects.toThrow(
    `${hash}, and no file has that hash: put the patch in ${join(patchDirectory, "mend.json")}`,
  );
  const altered = writePatch(patchDirectory, { ...PATCH, summary: "other" }, "a.json");
  await expect(block()).rejects.toThrow(`${altered} has the hash ${readPatch(altered).hash}`);

  writePatch(patchDirectory, PATCH, "a.json");
  const { steps, validatorUpdates } = await block();
  expect(steps).toMatchObject([{ origin: "patch", patch: { id: "mend", hash } }, { origin: "chain" }]);
  expect(validatorUpdates).toEqual([{ key: V2, power: 0 }]);
  expect([get("foundation.owner"), get("con_app.price")]).toEqual([null, { __fixed__: "2.5" }]);
  const fields = ["status", "applied_block_height", "execution_hash"].map((name) =>
    get(`governance.patches:mend:${name}`),
  );
  expect(fields).toEqual(["applied", 2, steps[0].patch.executionHash]);
  expect(chain.comingPatches()).toEqual([]);
});

test("a patch replaces a contract's code, and one that spoils it stops only that contract", async () => {
  const patchDirectory = scratch();
  const sources = { con_lib: "@export\ndef work():\n    return 'new'\n", con_app: "def (" };
  const changes = Object.entries(sources).map(([name, value]) => ({ key: `${name}.__source__`, value }));
  const { hash } = readPatch(writePatch(patchDirectory, { patch_id: "code", activation_height: 1, changes }));
  const { block, call } = await startNetwork(approval("code", 1, hash), { patchDirectory, engine: {} });
  await block([call("con_lib.work", { turns: 1 })]);
  const { outcomes } = await block([call("con_lib.work"), call("con_app.work")]);
  expect(outcomes.map(({ receipt }) => receipt.result ?? receipt.error)).toEqual(['"new"', "LintingError"]);
});

test("a patch that is wrong on every node fails, and the chain goes on", async () => {
  const patchDirectory = scratch();
  const wrong = {
    own: { changes: [{ key: "__chain__", value: 1 }] },
    twice: { changes: [PATCH.changes[2], PATCH.changes[2]] },
    elsewhere: { chain_id: "other" },
    later: { activation_height: 9 },
  };
  const approvals = Object.entries(wrong).map(([id, members]) => {
    const file = writePatch(patchDirectory, { ...PATCH, patch_id: id, activation_height: 1, ...members });
    return approval(id, 1, readPatch(file).hash);
  });
  const { block, get } = await startNetwork(Object.assign(approval("unhashed", 1, 7), ...approvals), {
    patchDirectory,
  });
  expect((await block()).notices).toHaveLength(5);
  for (const id of [...Object.keys(wrong), "unhashed"]) expect(get(`governance.patches:${id}:status`)).toBe("failed");
  expect(get("con_app.price")).toBeNull();
});
