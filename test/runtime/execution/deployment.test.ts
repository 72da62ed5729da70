import { expect, test } from "vitest";
import { exported, network, outcome } from "./support.js";

const PLAIN = exported("f()", "return 1");
const CHILD = `seen = Variable()
@construct
def seed(note=None):
    seen.set([ctx.this, ctx.caller, ctx.signer, ctx.owner, ctx.submission_name, note])
${PLAIN}`;
const FACTORY = `import submission
${exported("submit(options: dict)", "submission.submit_contract(**options)")}
${exported("deploy(options: dict)", "Contract.deploy(**options)")}`;

const metadata = (store, name) =>
  ["owner", "developer", "deployer", "initiator"].map((field) =>
    JSON.parse(store.get(`${name}.__${field}__`) ?? "null"),
  );

test.for([
  ["", "ann", "Contract name must be a non-empty string!"],
  ["1a", "ann", "Contract must start with con_!"],
  ["1a", "sys", "Contract name must start with a lowercase ASCII letter!"],
  [`con_${"a".repeat(61)}`, "ann", "Contract name length exceeds 64 characters!"],
  ["con_a.b", "ann", "Contract name must contain only lowercase ASCII letters, digits, and underscores!"],
  ["con_é", "ann", "Contract name must contain only lowercase ASCII letters, digits, and underscores!"],
  ["submission", "sys", "Contract already exists."],
  [`con_${"a".repeat(60)}`, "ann", undefined],
  ["currency", "sys", undefined],
])("deploying %j as %s gives %s", ([name, signer, message]) => {
  expect(network().deploy(name, { code: PLAIN, signer }).message).toBe(message);
});

test("a source of 128 KiB deploys within the default limit, and a byte more is refused", () => {
  const { deploy } = network();
  // A control character is the dearest to store: six bytes when encoded.
  const padded = (size) => `${PLAIN}#`.padEnd(size, "\x01");
  expect(outcome(deploy("con_a", padded(131_072)))).toBe("null");
  expect(deploy("con_b", `${padded(131_071)}é`).message).toBe("Contract source exceeds the maximum allowed size.");
});

test("a factory deploys in its own name through submission, which announces it, and directly in its caller's", () => {
  const { store, call } = network({ con_factory: FACTORY });
  const options = { code: CHILD, owner: "bob", constructor_args: { note: 1 } };
  const submitted = call("con_factory", "submit", { options: { ...options, name: "con_a" } });
  expect(submitted.events.map((event) => JSON.parse(event).event)).toEqual(["ContractDeployed"]);
  expect(store.get("con_a.seen")).toBe('["con_a","con_factory","ann","bob","con_a",1]');
  expect(metadata(store, "con_a")).toEqual(["bob", "con_factory", "con_factory", "ann"]);

  expect(call("con_factory", "deploy", { options: { ...options, name: "con_b" } }).events).toEqual([]);
  expect(store.get("con_b.seen")).toBe('["con_b","ann","ann","bob","con_b",1]');
  expect(metadata(store, "con_b")).toEqual(["bob", "ann", "ann", "ann"]);
});

test.for([
  [{ name: "ann" }, "AssertionError: Contract must start with con_!"],
  [{ name: "con_a.b" }, "AssertionError: Contract name must start with a lowercase ASCII letter and contain"],
  [{ deployer: "ann" }, "AssertionError: The deployer must be the real one!"],
  [{ initiator: "bob" }, "AssertionError: The initiator must be the signer!"],
  [{ code: 5 }, "TypeError: Contract deployment requires non-empty source code."],
  [{ constructor_args: [1] }, "TypeError: constructor_args must be a dict, not list"],
  [{ deployer: "sys" }, "null"],
  [{ deployer: "con_factory", initiator: "sys" }, "null"],
])("Contract.deploy with %j gives %s", ([options, expected]) => {
  const { call } = network({ con_factory: FACTORY });
  const receipt = call("con_factory", "deploy", { options: { name: "con_a", code: CHILD, ...options } }, "sys");
  expect(outcome(receipt).slice(0, expected.length)).toBe(expected);
});

test("a constructor cannot deploy other code under its own name", () => {
  const { store, deploy } = network();
  const code = `@construct\ndef seed(code):\n    Contract.deploy(name=ctx.this, code=code)\n${PLAIN}`;
  expect(deploy("con_a", { code, args: { code: PLAIN } }).message).toBe("Contract already exists.");
  expect(store.size).toBe(0);
});

test("a name runs the code that state holds for it now", () => {
  const { deploy, call } = network();
  const failing = `@construct\ndef seed():\n    assert False\n${exported("f()", "return 2")}`;
  expect(deploy("con_a", failing).error).toBe("AssertionError");
  expect(call("con_a", "f").error).toBe("ImportError");
  deploy("con_a", PLAIN);
  expect(call("con_a", "f").result).toBe("1");
});

test("only the owner hands a contract over, and only the developer changes the developer", () => {
  const { store, call } = network({ con_a: { code: PLAIN, owner: "bob" } });
  const change = (field, contract, signer) =>
    call("submission", `change_${field}`, { contract, [`new_${field}`]: "cy" }, signer);
  expect(change("owner", "", "bob").message).toBe("Contract must be a non-empty string!");
  expect(change("owner", "con_a", "sys").message).toBe("Sender is not current owner!");
  expect(change("developer", "con_a", "bob").message).toBe("Sender is not current developer!");
  expect(JSON.parse(change("owner", "con_a", "bob").events[0])).toMatchObject({
    event: "ContractOwnerChanged",
    data: { previous_owner: "bob" },
  });
  expect(change("developer", "con_a", "sys").events).toEqual([]);
  expect(metadata(store, "con_a")).toEqual(["cy", "cy", "sys", "sys"]);
  expect(call("con_a", "f", {}, "bob").message).toBe("Caller bob is not the owner cy!");
});
