import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { compileBytecode, printBytecode } from "#dist/index.js";
import { exported, outcomes } from "./support.js";

const PEER = `
table = Hash()
Ping = LogEvent("Ping", {"n": int})
calls = []

def helper(a):
    return a

${exported("add(a: int, b: int = 1, *, c: int = 0)", "return a + b + c")}
${exported("count()", "calls.append(1)\nreturn len(calls)")}
${exported("who()", "return [ctx.this, ctx.caller, ctx.signer, ctx.entry[0]]")}`;

const CONTRACTS = { con_peer: PEER, con_owned: { code: exported("f()", "return 1"), owner: "bob" } };
const check = (rows) => expect(outcomes(rows, "import con_peer as peer", CONTRACTS)).toEqual(rows);
const refused = (message) => `AssertionError: ${message}`;

test("each import runs the body afresh, and a call changes ctx", () =>
  check([
    ["[peer.count(), peer.count(), importlib.import_module('con_peer').count()]", "[1,2,1]"],
    ["peer.count()", "1"],
    ["peer.who() + [ctx.this]", '["con_peer","con_test","ann","con_test","con_test"]'],
    ["importlib.call('con_owned', 'f')", "Exception: Caller is not the owner!"],
    ["importlib.import_module('con_none')", "ImportError: Module con_none not found"],
    ...["5", "''", "'Con'", "'_a'", "'a.b'", "'os'", "'a' * 65"].map((name) => [
      `importlib.import_module(${name})`,
      refused("Invalid contract name!"),
    ]),
  ]));

test("importlib.call checks the contract, then the function, then the keywords", () =>
  check([
    ["importlib.call(peer, 'add', {'c': 3, 'a': 1})", "5"],
    ["importlib.call('con_none', 5, 5)", "ImportError: Module con_none not found"],
    ["importlib.call(5, 'add')", refused("Contract target must be a contract name or imported contract module!")],
    ["importlib.call(peer, 5, 5)", refused("Function name must be a string!")],
    ["importlib.call(peer, '')", refused("Function name must not be empty!")],
    ["importlib.call(peer, '__ a')", refused("Function name must be a valid identifier!")],
    ["importlib.call(peer, '__helper')", refused("Private functions cannot be called dynamically!")],
    ["importlib.call(peer, 'a_')", refused("Dynamic function names cannot start or end with '_'!")],
    ["importlib.call(peer, 'helper', 5)", refused("Exported function 'helper' does not exist on contract 'con_peer'!")],
    ["importlib.call(peer, 'add', [])", refused("Dynamic call kwargs must be a dict!")],
    ["importlib.call(peer, 'add', {1: 2})", refused("Dynamic call kwargs keys must be strings!")],
    [
      "importlib.call(peer, 'add', {'z': 2})",
      refused("Invalid kwargs for con_peer.add: missing a required argument: 'a'"),
    ],
    [
      "importlib.call(peer, 'add', {'a': 1, 'y': 1, 'z': 2})",
      refused("Invalid kwargs for con_peer.add: got an unexpected keyword argument 'y'"),
    ],
    ["importlib.call(peer, 'add')", "TypeError: add() missing 1 required positional argument: 'a'"],
  ]));

test("contracts can be probed without being run", () =>
  check([
    [
      "[importlib.exists(c) for c in [peer, 'con_peer', 'submission', 'con_none', 'A']]",
      "[true,true,true,false,false]",
    ],
    ["importlib.exists(None)", refused("Contract target must be a contract name or imported contract module!")],
    ["[importlib.has_export('con_peer', f) for f in ['add', 'helper', 'table', '']]", "[true,false,false,false]"],
    ["[importlib.has_export(5, 5), importlib.has_export('con_none', 5)]", "[false,false]"],
    ["importlib.has_export(peer, 5)", refused("Function name must be a string!")],
    ["[importlib.owner_of('con_owned'), importlib.owner_of(peer)]", '["bob",null]'],
    [
      "importlib.contract_info('con_owned')",
      '{"name":"con_owned","owner":"bob","developer":"sys","deployer":"sys","initiator":"sys","submitted":{"__time__":[1970,1,1,0,0,0,0]}}',
    ],
  ]));

test("enforce_interface compares positional parameters, privacy and the kinds of stores", () =>
  check(
    [
      ["Func('add', args=('a', 'b'))", "true"],
      ["Func('add', args=('b', 'a'))", "false"],
      ["Func('add', args=['a', 'b'])", "false"],
      ["Func('helper', args=('a',))", "false"],
      ["Func('helper', args=('a',), private=True)", "true"],
      ["Var('table', Hash)", "true"],
      ["Var('table', Variable)", "false"],
      ["Var('Ping', LogEvent)", "true"],
      ["Var('calls', Hash)", "false"],
      ["Var('calls', list)", refused("Cannot enforce a variable that is not a Variable, Hash, or Foreign type!")],
    ].map(([item, expected]) => [`importlib.enforce_interface(peer, [importlib.${item}])`, expected]),
  ));

test("code_hash is the SHA3-256 of the source or of the bytecode's text", () => {
  const hash = (text) => `"${createHash("sha3-256").update(text).digest("hex")}"`;
  const ofCode = hash(printBytecode(compileBytecode(PEER)));
  check([
    ["importlib.code_hash(peer, kind='source')", hash(PEER)],
    ["importlib.code_hash('con_peer')", ofCode],
    ["importlib.code_hash(peer, 'ir')", ofCode],
    ["importlib.code_hash(peer, 'runtime')", ofCode],
    ["importlib.code_hash('con_none', None)", refused("Hash kind must be 'ir' or 'source'!")],
  ]);
});
