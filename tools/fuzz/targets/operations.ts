// The statements and operators that reach each operation of the bytecode, on operands of any kind.
import { expand, type Grammar, words } from "../grammar.js";
import type { Random } from "../random.js";
import type { Script } from "../script.js";
import { type Trial, trialScript } from "./trials.js";

// biome-ignore format: a grammar
const OPERATORS: Grammar = {
  binary: words("+ - * / // % ** << >> & | ^"),
  augmented: words("+= -= /= //= %= &= |= ^="),
  comparison: [...words("== != < <= > >= is in"), "is not", "not in"],
  unary: ["-", "+", "~", "not "],
  conversion: ["", "!r", "!s", "!a"],
  mutation: words("x0.clear() x0.pop() x0.append(item) x0.add(x1) x0.update(x1) x0.extend(x1) x0.remove(item) x0.popitem()"),
};

/** Each form with the usual rules of its operands. */
// biome-ignore format: a table
const FORMS: readonly (readonly [body: string, ...operands: string[]])[] = [
  ...["<int>", "<number>", "<number>", "<decimal>", "<any>", "<set>", "<view>", "<list>", "<str>", "<binary>", "<dict>", "<timedelta>"]
    .flatMap((rule) => [
      ["result = x0 <binary> x1", rule, rule] as const,
      ["x0 <augmented> x1\nresult = x0", rule, rule] as const,
      ["result = x0 <comparison> x1", rule, rule] as const,
    ]),
  ["result = [x0 + x1, x0 - x1, x0 - x0]", "<datetime>", "<timedelta>"],
  ["result = [x0 * x1, x1 * x0]", "<iterable>", "<int>"],
  ["result = x0 % x1", "<template>", "<any>"],
  ["result = x0 % (x1, x2)", "<template>", "<number>", "<any>"],
  ["result = x0.format(x1, x2, a=x1)", "<template>", "<any>", "<spec>"],
  ["x0 <augmented> x0\nresult = x0 <comparison> x0", "<any>"],
  ["result = <unary>x0", "<number>"],
  ["result = [min(x0, x1), max(x0, x1), len(x2)]", "<number>", "<number>", "<iterable>"],
  ["if x0 <comparison> x1 <comparison> x2:\n    result = x0 and x1 or x2", "<number>", "<number>", "<number>"],
  ["result = x0 in x1", "<key>", "<iterable>"],
  ["result = [{x0: x1, **x2}, (x0, x1)]", "<key>", "<any>", "<dict>"],
  ["result = [1, 2, 3, 4] + [x0]", "<any>"],
  [`result = (${"x0, ".repeat(300)})`, "<key>"],
  ["result = x0[x1]", "<iterable>", "<int>"],
  ["result = x0[x1]", "<dict>", "<key>"],
  ["result = x0[x1:x2]", "<iterable>", "<int>", "<int>"],
  ["result = [x0[x1:x2:x3], x0[::x3]]", "<iterable>", "<int>", "<int>", "<int>"],
  ["result = x0[x1:x2, x1]", "<any>", "<int>", "<int>"],
  ...["<list>", "<bytearray>"].flatMap((rule) => [
    ["x0[x1] = x2", rule, "<int>", "<int>"] as const,
    ["x0[x1] <augmented> x2", rule, "<small>", "<int>"] as const,
    ["x0[x1:x2] = x3", rule, "<int>", "<int>", "<iterable>"] as const,
    ["x0[x1::x2] = x0", rule, "<small>", "<int>"] as const,
    ["x0[x1:x2:x3] = x4", rule, "<small>", "<int>", "<small>", "<iterable>"] as const,
  ]),
  ["x0[x1] = x2", "<dict>", "<key>", "<any>"],
  ["first, second = x0\nresult = [second, first]", "<iterable>"],
  ["result = [[first, second] for first, second in x0 if first]", "<iterable>"],
  ["result = {item: x1 for item in x0}", "<iterable>", "<any>"],
  ["for item in x0:\n    <mutation>\n    result = item", "<iterable>", "<iterable>"],
  ["held = zip(x0, reversed(x0))\nitem = x1\n<mutation>\nresult = list(held)", "<iterable>", "<iterable>"],
  ["for item in range(x0, x1, x2):\n    result = item", "<int>", "<int>", "<int>"],
  ['result = f"{x0<conversion>}{x1}é"', "<any>", "<any>"],
  ['result = f"{x0<conversion>:{x1}}"', "<number>", "<spec>"],
  ["result = [str(x0), format(x0, x1)]", "<number>", "<spec>"],
  ["result = x0(x1, x2)", "<callable>", "<any>", "<any>"],
  ["result = x0(x1, key=x2, **x3)", "<callable>", "<any>", "<callable>", "<dict>"],
  ["result = [x0.real, x0.unknown]", "<any>"],
  ["x0.owner = x1\nresult = ctx.owner", "ctx", "<any>"],
  ["table[x0] = x1\nresult = table[x0]", "<key>", "<any>"],
  ["table[x0, x1] <augmented> x2\nresult = table.all(x0)", "<key>", "<key>", "<number>"],
  ["x0[x1] = x2\nresult = x1 in x0", "<hash>", "<key>", "<any>"],
  ["result = cell.get()\ncell.set([x0])", "<any>"],
  ["local = Hash(default_value=x0)\nresult = local[x1]", "<any>", "<key>"],
  ["local = ForeignHash(foreign_contract=x0, foreign_name=x1)\nresult = local.all()", "<name>", "<name>"],
  ["local = ForeignVariable(foreign_contract=x0, foreign_name=x1)\nresult = local.get()", "<name>", "<name>"],
  ['Noted({"a": x0, "b": x1})', "<str>", "<key>"],
  ["Noted(x0)", "<dict>"],
  ["assert x0, x1", "<any>", "<any>"],
  ["raise x0 from x1", "<exception>", "<exception>"],
  ["if x0:\n    late = 1\nresult = late + undefined", "<any>"],
];

function operationTrial(random: Random): Trial {
  const [body, ...operands] = random.pick(FORMS);
  return {
    body: expand(OPERATORS, body, random, 0),
    operands: operands.map((rule) => (random.oneIn(6) ? "<any>" : rule)),
  };
}

export const operationsScript = (random: Random): Script => trialScript(random, () => operationTrial(random));
