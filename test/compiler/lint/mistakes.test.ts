import { describe, expect, it } from "vitest";
import { createEngine, lint } from "#dist/index.js";

const PRELUDE = `import con_bank
data = Hash()
counts = Hash(default_value=0)
owner = Variable()
queue = Variable(default_value=[])
theirs = ForeignHash(foreign_contract="con_bank", foreign_name="held")
Paid = LogEvent("Paid", {"to": indexed(str), "amount": (int, decimal)})
LIMIT = 10
seen = []
def double(n, *, times=2):
 return n * times
def is_owner():
 return ctx.caller == owner.get()
def require_owner():
 assert is_owner()
@construct
def seed():
 owner.set(ctx.caller)
`;
const BANK = `held = Hash()
rate = Variable()
@export
def pay(amount: float, to: str, memo: str = None):
 return to
def audit():
 pass
`;
const HEADER = "@export\ndef f(n: int, x: float, key: str, other: Any):\n";
const findContract = (name) => (name === "con_bank" ? BANK : undefined);

/** An indented snippet is the body of an export. */
const sourceOf = (snippet) => PRELUDE + (snippet.startsWith(" ") ? HEADER + snippet : `${snippet}\n${HEADER} pass`);
const warningsOf = (snippet) => {
  const { errors, warnings } = lint(sourceOf(snippet), { findContract });
  expect(errors).toEqual([]);
  return warnings;
};

const engine = createEngine({ mode: "interpreter" });
engine.deploy({ name: "con_bank", code: BANK });
let deployed = 0;
/** The receipt of `f`, or that of a deployment which fails. */
function run(snippet) {
  const name = `con_${deployed++}`;
  const receipt = engine.deploy({ name, code: sourceOf(snippet) });
  const kwargs = { n: 3, x: 1.5, key: "k", other: "sys" };
  return receipt.status ? receipt : engine.call({ contract: name, function: "f", kwargs });
}

// Each snippet gets one warning, which has the text beside it.
const FAILING = {
  W008: [[" if owner:\n  pass", "write owner.get()"]],
  W009: [
    [" LIMIT += 1", "UnboundLocalError"],
    [" owner = owner.get()", "UnboundLocalError"],
  ],
  W011: [
    [" return ctx.sender", "ctx.caller"],
    [" return ctx.calller", "write 'caller'"],
    [" return datetime.now()", "'now'"],
    [" return datetime.datetime.now()", "'now'"],
    [" return hashlib.sha265(key)", "'sha256'"],
    [" return (now - now).total_seconds()", "'seconds'"],
    [" return data.get(key)", "subscript"],
    [" return data.keys()", "all()"],
    [" return owner.lower()", "owner.get()"],
    [" return key.lenght()", "no attribute"],
    [" who = ctx.caller\n return who.startwith('a')", "'startswith'"],
    [" counts[key].push(1)", "no attribute"],
    [" return bytes.fromhex(key)", "on a value"],
    [" Paid.emit({})", "call the event"],
    [" owner.value = key", "set()"],
    [" ctx.caller = key", "ctx.owner"],
    [" return key in data", "'in'"],
    [" return len(data)", "all()"],
    [" return [each for each in data]", "all()"],
    [" for i in n:\n  pass", "range()"],
    [" return owner + 1", "owner.get()"],
    [" return n > owner", "owner.get()"],
    [" return owner", "owner.get()"],
    [" data[key] = owner", "owner.get()"],
    [" return owner()", "owner.get()"],
    [" return ctx.caller()", "parentheses"],
    [" return now()", "parentheses"],
    [" return double[1]", "parentheses"],
    [" theirs[key] = 1", "only be read"],
    [" theirs.clear()", "only be read"],
    [" return data[f'{key}:{n}']", "commas"],
    [" return now + 60", "timedelta"],
    [" return now - datetime.DAYS", "negative span"],
    [" return now > block_num", "timedelta"],
    [" return 'Left: ' + len(key)", "str()"],
    [" raise 'No'", "Exception"],
  ],
  W012: [
    [" return double(1, 2)", "room for 1 positional argument,"],
    [" return double()", "needs the argument 'n'"],
    [" return double(1, n=2)", "twice"],
    [" return double(1, time=2)", "write 'times'"],
    [" return owner.get(0)", "get()"],
    [" owner.set()", "set(value)"],
    [" return len(key, 1)", "len(object, /)"],
    [" return crypto.verify(key, key)", "'signature'"],
    [" return datetime.timedelta(day=1)", "write 'days'"],
    [" return key.split(separator=',')", "'sep'"],
    ["more = Hash(0)", "Hash(*, default_value=...)"],
    ["more = Variable(default=0)", "'default_value'"],
    [" con_bank.pay(amout=1, to=key)", "write 'amount'"],
    [" con_bank.pay(1)", "'to'"],
    [" bank = importlib.import_module('con_bank')\n bank.pay(to=key)", "'amount'"],
    [" importlib.call('con_bank', 'pay', {'amount': 1, 'too': key})", "write 'to'"],
  ],
  W013: [
    [" Paid({'to': key, 'amonut': n})", "write 'amount'"],
    [" Paid({'to': key})", "needs the field 'amount'"],
    [" Paid({'to': n, 'amount': n})", "takes str"],
    [" Paid({'to': owner, 'amount': n})", "owner.get()"],
    [" Paid(to=key, amount=n)", "one dict"],
    [" Paid([key, n])", "a dict"],
    [" Paid.write_event({'to': key})", "'amount'"],
    ["E = LogEvent('E', {'a': list})", "cannot have this type"],
    [`E = LogEvent('E', {${[..."abcd"].map((name) => `'${name}': indexed(int)`)}})`, "at most 3"],
  ],
  W014: [
    [" con_bank.repay()", "write 'pay'"],
    [" con_bank.audit()", "does not export"],
    [" return con_bank.held[key]", "ForeignHash"],
    [" importlib.call(con_bank, 'pey')", "write 'pay'"],
  ],
};

// These run without an error, which is the trouble.
const SILENT = {
  W002: [
    [" count = counts[key]\n assert count < n\n count -= 1", "write it back"],
    [" for record in data.all():\n  record['a'] = n", "back"],
  ],
  W008: [
    [" assert (n < 0, 'Too large')", "parentheses"],
    [" assert key == 'a' or 'b'", "always true"],
    [" assert n == 1 or 2", "always true"],
    [" assert is_owner", "call it"],
    [" assert owner.get", "call it"],
    [" assert data", "data[key]"],
    [" assert not require_owner()", "None"],
    [" assert ctx.caller != owner", "always true"],
    [" return other == owner", "always false"],
    [" assert owner.get() == owner.get()", "the same"],
    [" assert counts[key] is not None", "default"],
    [" assert ctx.caller != 0", "a str never equals an int"],
    [" assert len(key) >= 0", "never negative"],
  ],
  W009: [
    [" owner = key", "set()"],
    [" data = {}", "a key"],
    [" LIMIT = n", "Variable"],
    [" seen.append(key)\n return len(seen)", "afresh"],
    ["def note(key):\n seen.append(key)", "afresh"],
  ],
  W010: [
    [" ctx.caller == key", "assert"],
    [" n < 0, 'Too large'", "assert"],
    [" counts[key] == n", "'='"],
    [" is_owner()", "assert"],
    [" require_owner", "call it"],
    [" crypto.key_is_valid(key)", "assert"],
    [" Exception('No')", "raise"],
    [" key.lower()", "assign"],
    [" counts[key] + n", "+="],
  ],
  W011: [[" return f'{owner}'", "owner.get()"]],
  W012: [[" con_bank.pay(key, key)", "takes a number as 'amount', and is given a str"]],
  W014: [
    ["more = ForeignHash(foreign_contract='con_bank', foreign_name='hold')", "write 'held'"],
    ["more = ForeignHash(foreign_contract='con_bank', foreign_name='rate')", "ForeignVariable"],
  ],
};

const SOUND = [
  " if queue:\n  return len(queue), key in queue, [each for each in queue]",
  " while 1:\n  break\n assert n or x\n return key or 'none'",
  " assert key is not None and n != ''",
  " assert x == x and data[key] is None and counts[key] != 1.5",
  " assert now + datetime.DAYS * 2 < now + datetime.timedelta(days=n)",
  " if isinstance(key, list):\n  key.append(1)",
  " who = key\n if n < 0:\n  who = [key]\n  who.append(1)",
  " data = {'a': 1}\n return data.get('a'), 'a' in data",
  " return [owner.lower() for owner in [key]], [key in data for data in [[]]]",
  " count = counts[key]\n count -= 1\n counts[key] = count",
  " LIMIT = n\n return LIMIT",
  " int(key, 36)\n require_owner()\n ctx.owner = key",
  " double(**{'n': 1})\n return sorted([1], key=double), str.upper(key), dict.fromkeys(key), max(1, 2, 3)",
  " con_bank.pay(n, key, None)\n con_bank.pay(**{'amount': 1, 'to': key})",
  " Paid({'to': key, 'amount': x})\n Paid({**{'to': key}, 'amount': True})",
  " owner.set(other)\n return decimal('1.5') + '2'",
  "def cached(key):\n if key not in seen:\n  seen.append(key)\n return seen",
  "def fill():\n seen.append(1)\nfill()",
  "def is_data(store):\n return store == data\ndef g():\n return is_data(data)",
  "meta = ForeignVariable(foreign_contract='con_bank', foreign_name='__owner__')",
  "def g():\n return importlib.import_module('con_unknown').anything(1)",
];

describe.each([
  ["fails when it runs", FAILING, 1],
  ["runs without an error", SILENT, 0],
])("a mistake that %s", (_, mistakes, status) => {
  const cases = Object.entries(mistakes).flatMap(([code, rows]) => rows.map((row) => [code, ...row]));
  it.each(cases)("%s: %j", (code, snippet, text) => {
    expect(warningsOf(snippet)).toMatchObject([{ code, message: expect.stringContaining(text) }]);
    expect(run(snippet).status).toBe(status);
  });
});

it.each(SOUND)("sound code gets no warning: %j", (snippet) => {
  expect(warningsOf(snippet)).toEqual([]);
  expect(run(snippet).message).toBeUndefined();
});

it("what is said of an operator holds for every pair of operands", () => {
  const operands =
    "n x 2 2.5 float(2) True key '2' 'text' [1] (1,) b'a' None now datetime.DAYS counts[key] data owner double".split(
      " ",
    );
  const lines = operands.flatMap((left) =>
    operands.flatMap((right) => ["+", "-", "<", "==", "is not"].map((operator) => `${left} ${operator} ${right}`)),
  );
  // One deployment holds every line, and `n` chooses among them.
  const snippet = lines.map((line, index) => ` if other == ${index}:\n  return ${line}`).join("\n");
  const first = sourceOf(" ").split("\n").length;
  const warnings = warningsOf(snippet);
  expect(engine.deploy({ name: "con_pairs", code: sourceOf(snippet) }).message).toBeUndefined();
  const untrue = warnings.flatMap(({ line, message }) => {
    const other = (line - first - 1) / 2;
    const receipt = engine.call({ contract: "con_pairs", function: "f", kwargs: { n: 3, x: 1.5, key: "1", other } });
    const outcome = /always (true|false)/.exec(message)?.[1];
    return receipt.status === 1 || String(receipt.result) === outcome ? [] : [`${lines[other]}: ${message}`];
  });
  expect(warnings.length).toBeGreaterThan(700);
  expect(untrue).toEqual([]);
});

it("a source that is too large is refused with both sizes, before it is parsed", () => {
  expect(lint(`( ${"é".repeat(70_000)}`).errors).toMatchObject([
    { code: "E020", message: expect.stringMatching(/140,002 bytes.*131,072/) },
  ]);
});
