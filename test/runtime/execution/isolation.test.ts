import { expect, test } from "vitest";
import { exported, network, outcome, outcomes } from "./support.js";

const LEDGER = `callers = Hash()\n${exported("sign()", "callers[ctx.caller] = True")}`;
const HOST = `funds = Hash()
SECRET = [1]
def hidden():
    return 1
${exported("load(name: str)", "importlib.import_module(name)")}
${exported("run(callback: Any)", "return callback()")}
${exported("keep(table: Any)", "table['k'] = 1")}
${exported("emit(event: Any)", "event({'n': 1})")}`;
const CONTRACTS = { con_ledger: LEDGER, con_host: HOST };

/** The receipts of a guest's action under the host's `ctx`: as a callback, and from the guest's imported body. */
function guest(action, others = {}) {
  const code = `import con_host
import con_ledger
armed = Variable()
def act():
    ${action}
if armed.get():
    act()
${exported("arm()", "armed.set(True)")}
${exported("lend()", "return con_host.run(act)")}`;
  const [lending, importing] = [1, 2].map(() => network({ ...CONTRACTS, ...others, con_guest: code }));
  importing.call("con_guest", "arm");
  return [lending.call("con_guest", "lend"), importing.call("con_host", "load", { name: "con_guest" })];
}

test("a callback or an imported body calls others in its own name", () => {
  for (const { writes } of guest("con_ledger.sign()"))
    expect(writes).toEqual({ "con_ledger.callers:con_guest": "true" });
});

test("a callback or an imported body cannot use a contract that its host owns", () => {
  const con_vault = { code: exported("open()", "return 1"), owner: "con_host" };
  for (const { message } of guest("importlib.call('con_vault', 'open')", { con_vault })) {
    expect(message).toBe("Caller is not the owner!");
  }
});

test("a callback or an imported body declares its own stores and changes its own owner", () => {
  for (const { writes } of guest("funds = Hash()\n    funds['k'] = 1\n    ctx.owner = 'eve'")) {
    expect(writes).toEqual({ "con_guest.funds:k": "1", "con_guest.__owner__": '"eve"' });
  }
});

test("a callback or an imported body deploys in its own name", () => {
  const code = JSON.stringify(exported("f()", "return 1"));
  for (const action of [
    "Contract.deploy(deployer='con_guest', ",
    "importlib.import_module('submission').submit_contract(",
  ]) {
    for (const { writes } of guest(`${action}name='con_new', code=${code})`)) {
      expect(writes["con_new.__deployer__"]).toBe('"con_guest"');
    }
  }
});

test("a store or an event stays its declarer's when it is passed on", () => {
  const code = `import con_host
funds = Hash()
Ping = LogEvent("Ping", {"n": int})
${exported("f()", "con_host.keep(funds)\ncon_host.emit(Ping)")}`;
  const { writes, events } = network({ ...CONTRACTS, con_a: code }).call("con_a", "f");
  expect(writes).toEqual({ "con_a.funds:k": "1" });
  expect(JSON.parse(events[0]).contract).toBe("con_a");
});

test("nothing but exports can be reached through a module, and no argument names another's store", () => {
  const rows = [
    ["con_host.funds", "AttributeError"],
    ["con_host.SECRET", "AttributeError"],
    ["con_host.hidden()", "AttributeError"],
    ["con_host.run = 1 ; 1", "AttributeError"],
    ["ctx.caller = 'bob' ; 1", "AttributeError"],
    ["funds = Hash(**{'contract': 'con_host'}) ; 1", "TypeError"],
    ["funds = Hash('con_host', 'funds') ; 1", "TypeError"],
    ["[Hash][0](contract='con_host', name='funds')", "TypeError"],
    ["theirs['k'] = 1 ; 1", "ReferenceError"],
    ["con_host.keep(theirs)", "ReferenceError"],
    ["theirs.clear()", "Exception"],
    ["Contract.set_owner('con_host', 'eve')", "AssertionError"],
  ];
  const prelude = "import con_host\ntheirs = ForeignHash(foreign_contract='con_host', foreign_name='funds')";
  expect(outcomes(rows, prelude, CONTRACTS).map(([body, text]) => [body, text.split(":")[0]])).toEqual(rows);
});

test("a Hash's key cannot pass for a contract's source", () => {
  const { call } = network({ con_a: `table = Hash()\n${exported("put(key: str)", "table[key] = 'x = 1'")}` });
  expect(outcome(call("con_a", "put", { key: "b.__source__" }))).toBe("AssertionError: Illegal separator in key.");
});
