// Contracts that give one name two meanings, for every pair of kinds in both orders, and calls that tell which it has.
import type { Step } from "./index.js";

/** The code that gives a name a meaning. A mark tells the first of a pair from the second. */
type Declare = (name: string, mark: number) => string;

const foreign = (store: string): string => `(foreign_contract="con_other", foreign_name="${store}")`;

const KINDS: Readonly<Record<string, Declare>> = {
  variable: (name, mark) => `${name} = Variable(default_value=${mark})`,
  hash: (name, mark) => `${name} = Hash(default_value=${mark})`,
  foreign_variable: (name) => `${name} = ForeignVariable${foreign("single")}`,
  foreign_hash: (name) => `${name} = ForeignHash${foreign("table")}`,
  event: (name, mark) => `${name} = LogEvent("Event${mark}", {"n": {"type": int}})`,
  import: (name) => `import ${name}`,
  alias: (name) => `import con_other as ${name}`,
  constant: (name, mark) => `${name} = ${mark}`,
  loop: (name, mark) => `for ${name} in [${mark}]:\n    pass`,
  export: (name, mark) => `@export\ndef ${name}(a: Any = 0):\n    return "export ${mark}"`,
  private: (name, mark) => `def ${name}(a=0):\n    return "private ${mark}"`,
  construct: (name, mark) => `@construct\ndef ${name}():\n    made["constructor"] = ${mark}`,
  parameter: (name, mark) => `@export\ndef inner${mark}(${name}: int = ${mark}):\n    return ${name} + 1`,
  private_parameter: (name, mark) =>
    `def helper${mark}(${name}):\n    return ${name} + 1\n@export\ndef inner${mark}():\n    return helper${mark}(${mark})`,
  local: (name, mark) => `@export\ndef inner${mark}():\n    ${name} = ${mark}\n    return ${name} + 1`,
  local_store: (name, mark) =>
    `@export\ndef inner${mark}():\n    ${name} = Hash(default_value=${mark})\n    return ${name}["k"]`,
};

/** One of each kind of predefined name, with a use that shows whether it is still the predefined one. */
const BUILTINS = { len: "len([0])", pow: "pow(2, 3)", ctx: "ctx.caller" };

const OTHER = `single = Variable()
table = Hash()
@construct
def seed():
    single.set("single")
    table["k"] = "table"
@export
def who():
    return ctx.this
@export
def ask(contract: str, name: str, kind: str):
    stores = {"variable": Variable, "hash": Hash, "event": LogEvent}
    if kind in stores:
        item = importlib.Var(name, stores[kind])
    else:
        item = importlib.Func(name, args=("a",), private=kind == "private")
    return importlib.enforce_interface(importlib.import_module(contract), [item])
`;

/** The kinds that an interface can ask for. */
const INTERFACE_KINDS = ["variable", "hash", "event", "export", "private"];

/** The use that succeeds on each kind of value and fails on the others. */
const USES: Readonly<Record<string, string>> = {
  variable: ".get()",
  hash: '["k"]',
  foreign_variable: ".get()",
  foreign_hash: '["k"]',
  local_store: '["k"]',
  event: '({"n": 1})',
  export: '({"n": 1})',
  private: '({"n": 1})',
  construct: "()",
  import: ".who()",
  alias: ".who()",
};

interface Pair {
  readonly title: string;
  readonly name: string;
  readonly kinds: readonly string[];
  readonly declarations: readonly string[];
  /** Further expressions to evaluate. */
  readonly uses?: readonly string[];
}

function script({ title, name, kinds, declarations, uses = [] }: Pair): Step[] {
  const contract = `con_${title}`;
  const expressions = [...new Set([...kinds.map((kind) => name + (USES[kind] ?? " + 0")), ...uses])];
  const branches = expressions.map((use, index) => `    if n == ${index}:\n        return ${use}`);
  const code = ["made = Hash()", ...declarations, "@export\ndef use(n: Any):", ...branches, ""].join("\n");
  const call = (called: string, kwargs = {}, target = contract): Step => ({
    op: "call",
    contract: target,
    function: called,
    kwargs,
  });
  const exported = ["inner1", "inner2", name].filter((each) => code.includes(`@export\ndef ${each}(`));
  const asked = INTERFACE_KINDS.filter((kind) => kinds.includes(kind));
  return [
    { op: "deploy", name: contract, code },
    ...expressions.map((_, n) => call("use", { n })),
    ...exported.map((each) => call(each)),
    ...asked.map((kind) => call("ask", { contract, name, kind }, "con_other")),
  ];
}

/** Contracts after a reset, and after the contracts that they import. */
const group = (title: string, contracts: readonly Step[][]): Step[] => [
  { op: "reset", name: title },
  ...["con_other", "con_twin"].map((name) => ({ op: "deploy", name, code: OTHER })),
  ...contracts.flat(),
];

/** Scripts that each stand alone. */
export function* nameScripts(): Generator<Step[]> {
  const kinds = Object.keys(KINDS);
  const name = "con_twin";
  for (const first of kinds) {
    const pairs = kinds.map((second) => {
      const declarations = [KINDS[first](name, 1), KINDS[second](name, 2)];
      return script({ title: `${first}_then_${second}`, name, kinds: [first, second], declarations });
    });
    yield group(`${first}, then each kind`, pairs);
  }
  for (const [name, use] of Object.entries(BUILTINS)) {
    const pairs = kinds
      .filter((kind) => kind !== "import")
      .map((kind) => ({ name, kinds: [kind], declarations: [KINDS[kind](name, 1)] }));
    const after = pairs.map((pair) => script({ ...pair, title: `${pair.kinds}_then_${name}`, uses: [use] }));
    yield group(`each kind, then a use of ${name}`, after);
    // Some of these deploy on Kiln alone, and nothing is compared after that until the next reset.
    for (const { kinds, declarations } of pairs) {
      const early = { name, kinds, declarations: [`early = ${use}`, ...declarations], uses: ["early"] };
      yield group(`a use of ${name}, then ${kinds}`, [script({ ...early, title: `${name}_then_${kinds}` })]);
    }
  }
}
