import { describe, expect, it } from "vitest";
import { check, lint } from "../../../compiler/lint/index.js";
import { NEWEST_RULES } from "../../../gas/index.js";

const PRELUDE = "data = Hash()\nowner = Variable()\nSCALE = 100\n";

/** An indented snippet is the body of an export. A line that ends in `# !` must get the warning, and no other. */
function expectWarnings(code, snippet) {
  const header = "@export\ndef f(n: int, x: float, key: str):\n";
  const source = PRELUDE + (snippet.startsWith(" ") ? header + snippet : `${snippet}\n${header}    pass`);
  const marked = source.split("\n").flatMap((text, index) => (text.endsWith("# !") ? [`${code}:${index + 1}`] : []));
  const { errors, warnings } = lint(source);
  expect(errors).toEqual([]);
  expect(warnings.map((warning) => `${warning.code}:${warning.line}`)).toEqual(marked);
}

const SNIPPETS = {
  W001: [
    " return totl # !",
    " raise ValueError # !",
    " y = [i for i in range(n)]\n return i # !",
    " return [i for i in i] # !",
    " for i, [j, k] in []:\n  total = i + j + k\n return total, now, ctx, f, SCALE",
    "import con_a as token\ndef g(a: Unknown, *b, c=SCALE):\n return token, later, a, b, c\nlater = 1",
  ],
  W002: [
    " items = data[key]\n items.append(n) # !",
    " items = owner.get() or []\n items += [n] # !\n return len(items)",
    " items = data[key]\n if items is None:\n  items = []\n items.append(n) # !\n return items",
    " record = data[key]\n record['a']['b'] += 1 # !",
    " items = data[key]\n data[key] = items\n items.pop() # !",
    " data[key].append(n) # !\n data[key]['a'] = n # !\n owner.get().sort() # !",
    " items = data[key]\n items.append(n)\n data[key] = items",
    " items = owner.get()\n for i in range(n):\n  owner.set(items)\n  items.append(i)",
    " record = data[key]\n record['a'].append(n)\n data[key, 'a'] = record['a']",
    " record = data[key]\n record['key'] = key\n return record",
    " items = data[key]\n items.sort()\n return items[0]",
    " items = data[key]\n items = items[1:]\n items.append(n)",
    " data[key] += 1\n data.clear()",
    "def grown(rows):\n data = rows\n data[0].append(1)\n items = owner.get()\n items.append(1)\n return items",
  ],
  W003: [
    " return isinstance(x, float) # !",
    " return isinstance(x, (int, float)) # !",
    " return isinstance(x, (int, float, decimal))",
    " return isinstance(x, float) or isinstance(x, decimal)",
    "E = LogEvent('E', {\n'a': float, # !\n'b': {'type': (int, float)}, # !\n'c': indexed(int, float), # !\n})",
    "FIELDS = {'a': float} # !\nE = LogEvent(event='E', params=FIELDS)",
    "E = LogEvent('E', {'a': indexed(float, decimal), 'b': {'type': (float, decimal), 'idx': True}})",
  ],
  W004: [
    " return 1 / 3 # !",
    " return n * 2 / SCALE # !",
    " count = len(key)\n count /= -2 # !",
    " return [i / n for i in range(n)] # !",
    " return x / 2, n / 2.0, n // 2, n * x / 2, data[key] / 2, float(n / 2)",
    " total = 0\n total += x\n return total / n",
    " SCALE = x\n return n / SCALE",
  ],
  W005: [
    " return random.randint(1, 6) # !",
    " random.seed()\n return random.randint(1, 6)",
    "@construct\ndef start():\n random.seed()\n@export\ndef g():\n return roll()\ndef roll():\n return random.randint(1, 6) # !",
    "def prepare():\n random.seed()\ndef roll():\n return random.randint(1, 6)\n@export\ndef g():\n prepare()\n return roll()",
    "random.seed()\n@export\ndef g():\n return random.randint(1, 6)",
    " random = [1]\n return random.pop()",
  ],
  W007: ["@construct\ndef seed(owner): # !\n pass", "def g(*rest, g): # !\n pass", "def g(f, SCALE):\n pass"],
  W006: [
    " assert ctx.signer == owner.get(), 'Only the owner' # !",
    " assert n > 0 and ctx.signer in data['admins'] # !",
    " assert data[ctx.signer] # !",
    " if owner.get() != ctx.signer: # !\n  raise Exception('no')",
    " if ctx.signer == owner.get(): # !\n  return 1",
    " assert ctx.caller == ctx.signer\n assert ctx.signer == owner.get()",
    " assert key != ctx.signer and ctx.signer not in data['voters']\n data[ctx.signer] = n",
    " if ctx.signer in data['voters']:\n  return",
    " if ctx.signer in data['voters']:\n  raise Exception('twice')",
  ],
};

describe.each(Object.entries(SNIPPETS))("%s", (code, snippets) => {
  it.each(snippets)("%j", (snippet) => expectWarnings(code, snippet));
});

describe("beside errors", () => {
  const codes = (body) => lint(`@export\ndef f():\n${body}`).warnings.map(({ code }) => code);

  it("warnings still appear, and never among the errors", () => {
    expect(codes(" _x = 1 / 2\n return y")).toEqual(["W004", "W001"]);
    expect(check("@export\ndef f():\n return y", NEWEST_RULES).errors).toEqual([]);
  });

  it("a name is not called undefined because of an error", () => {
    expect(codes(" print(zk, _x)")).toEqual([]);
    expect(codes(" return lambda y: y")).toEqual([]);
  });
});
