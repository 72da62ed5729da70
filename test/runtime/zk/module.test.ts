import { expect, test } from "vitest";
import { statementNamed } from "#dist/bench/zk/prover.js";
import { createEngine } from "#dist/index.js";
import { accounts, addBlock, ann, sign, startChain } from "../../chain/support/chains.js";
import { deployed, evaluate, outcome } from "../../support/contracts.js";
import { REGISTRY, VERIFIER } from "./support.js";

const SWITCH = "__runtime_features.zk";
const USER = "@export\ndef f():\n    return zk.is_available()\n";
const disabled = (name) =>
  `AssertionError: contract '${name}' uses zk host syscalls, but the chain zk runtime feature is disabled`;
const { key, ...claim } = statementNamed("test", 2);

test("the module and its functions are values, and a call of one with ten parameters binds as any other", () => {
  const names = "nullifier target payload relayer expiry chain entrypoint version".split(" ");
  const prelude = `e = "0x" + "1" * 64\nbind = [zk.shielded_command_binding]\ndigests = {${names.map((name) => `"${name}_digest": e`)}}`;
  const [direct, ...others] = evaluate(
    [
      `zk.shielded_command_binding(${"e, ".repeat(8)}1, 2)`,
      "bind[0](public_amount=2, fee=1, **digests)",
      "bind[0](fee=1, **digests)",
      "str([zk][0])",
      "zk.verify",
    ],
    prelude,
  );
  expect(others).toEqual([
    direct,
    "TypeError: shielded_command_binding() missing required argument 'public_amount'",
    `"<module 'zk'>"`,
    "AttributeError: module 'zk' has no attribute 'verify'",
  ]);
  expect(createEngine().deploy({ name: "con_a", code: `import zk\n${USER}` }).error).toBe("ImportError");
});

test("under rules 1, a global named zk hides no module before it is bound", () => {
  const code = "if False:\n    zk = 1\n@export\ndef f():\n    return str(zk)\n";
  const outcomes = [1, 2].map((rules) => outcome(deployed(code, { engine: createEngine({ rules }) })("f")));
  expect(outcomes).toEqual(["NameError: name 'zk' is not defined", `"<module 'zk'>"`]);
});

test("the state's switch stops deployments that use zk, and nothing else", () => {
  const engine = createEngine();
  const call = deployed(USER, { engine });
  const deploy = (code) => outcome(engine.simulate({ name: "con_new", code }).encoded);
  const under = (value) => {
    engine.set(SWITCH, value);
    return deploy(USER);
  };
  expect([true, 1, " On ", null].map(under)).toEqual(Array(4).fill("null"));
  expect([2, "", []].map(under)).toEqual(Array(3).fill("ValueError: runtime feature 'zk' must be a boolean"));
  expect([0, "no", false].map(under)).toEqual(Array(3).fill(disabled("con_new")));
  expect(deploy("@export\ndef f():\n    return [zk]\n")).toBe(disabled("con_new"));
  expect(deploy(USER.replace("f()", "f(zk: Any)"))).toBe("null");
  expect(call("f").result).toBe("true");
});

test("the registry takes keys from its owner, once for each id, and turns them off", () => {
  const engine = createEngine();
  const check = deployed(VERIFIER, { engine });
  engine.deploy({ name: "zk_registry", code: REGISTRY, args: { owner: "ann" } });
  const ask = (name, kwargs, signer = "ann") =>
    engine.call({ contract: "zk_registry", function: name, kwargs, signer });
  const record = { vk_id: "k", vk_hex: key };
  const changes = {
    register_vk: record,
    set_active: { vk_id: "k", active: false },
    deprecate_vk: { vk_id: "k" },
    transfer_ownership: { new_owner: "bea" },
  };
  for (const [name, kwargs] of Object.entries(changes))
    expect(ask(name, kwargs, "bea").message).toMatch(/^Only the registry's owner/);
  for (const bad of [
    { vk_id: "a:b" },
    { vk_id: 1 },
    { vk_hex: "0x" },
    { vk_hex: "0xzz" },
    { vk_hex: "00" },
    { active: 1 },
  ]) {
    expect(ask("register_vk", { ...record, ...bad }).error, JSON.stringify(bad)).toBe("AssertionError");
  }
  expect(ask("register_vk", { ...record, tree_depth: 20 }).status).toBe(0);
  expect(ask("register_vk", record).message).toBe("The id k is taken");
  expect(ask("deprecate_vk", changes.deprecate_vk).status).toBe(0);
  expect(JSON.parse(ask("get_vk_info", { vk_id: "k" }).encoded.result)).toMatchObject({
    tree_depth: 20,
    deprecated: true,
  });
  expect(outcome(check("check_registered", claim))).toBe("true");
  expect(ask("transfer_ownership", changes.transfer_ownership).status).toBe(0);
  expect(ask("set_active", changes.set_active, "bea").status).toBe(0);
  expect(outcome(check("check_registered", claim))).toBe("AssertionError: Verifying key 'k' is inactive!");
});

test("a chain forbids zk unless its state allows it", async () => {
  const submit = sign(ann, 0, "submission.submit_contract", { name: "con_a", code: USER }, { chiSupplied: 10_000 });
  const { outcomes } = await addBlock(await startChain(), [submit]);
  expect(outcome(outcomes[0].receipt)).toBe(disabled("con_a"));
});

test("workers and simulations verify as the main thread does, and see a key that the block has changed", async () => {
  const genesis = {
    fees: false,
    entries: [[SWITCH, "true"]],
    contracts: [
      { name: "zk_registry", code: REGISTRY, args: JSON.stringify({ owner: ann.publicKey }) },
      { name: "con_check", code: VERIFIER },
    ],
  };
  const verify = (index, kwargs = claim) =>
    sign(accounts[index], 0, "con_check.check_registered", kwargs, { chiSupplied: 20_000 });
  const blocks = [
    [verify(1), sign(ann, 0, "zk_registry.register_vk", { vk_id: "k", vk_hex: key }), verify(2)],
    [verify(3), verify(4, { ...claim, inputs: [] }), verify(5), verify(6)],
  ];
  const [serial, eager] = [
    await startChain({}, genesis),
    await startChain({ workers: 1, speculation: "always" }, genesis),
  ];
  const results = [];
  for (const block of blocks) {
    const [expected, found] = [await addBlock(serial, block), await addBlock(eager, block)];
    expect([found.root, found.outcomes]).toEqual([expected.root, expected.outcomes]);
    results.push(found);
  }
  expect(results.flatMap(({ outcomes }) => outcomes.map(({ receipt }) => outcome(receipt)))).toEqual([
    ...["AssertionError: Unknown verifying key id 'k'!", "null", "true"],
    ...["true", "false", "true", "true"],
  ]);
  expect(results[1].statistics.accepted).toBeGreaterThan(0);
  const request = {
    sender: accounts[3].publicKey,
    contract: "con_check",
    function: "check_registered",
    kwargs: JSON.stringify(claim),
  };
  expect(outcome(eager.simulate(request))).toBe("true");
});
