// Short expressions in loops, on every pair of some ints. Whole programs seldom land on the very edge of an inline path.
import { expand, type Grammar, phrases, words } from "../grammar.js";
import { type Random, times } from "../random.js";
import { callStep, deployStep, RESET, type Script } from "../script.js";
import { boundaryInteger } from "./values.js";

const EXPRESSIONS = 16;
const FACTORS = [1n, 2n, 3n, 4n, 7n, 10n, 2n ** 31n, 3_037_000_500n];

/** A factor, or an int whose product with one is at the edge of the small range. */
function factor(random: Random): bigint {
  const size = random.oneIn(2) ? random.pick(FACTORS) : 2n ** 62n / random.pick(FACTORS) + BigInt(random.below(3) - 1);
  return random.oneIn(2) ? size : -size;
}

// biome-ignore format: a grammar
const ARITHMETIC: Grammar = {
  constant: (random) => `(${random.oneIn(4) ? boundaryInteger(random) : factor(random)})`,
  bits: words("0 1 2 31 61 62 63 64"),
  operator: words("+ - * * // % & | ^ < <= == !="),
  operand: { leaves: words("a b"), branches: words("a b (<expression>)") },
  expression: phrases(`<operand> <operator> b; a <operator> <operand>; <operand> <operator> <constant>; a * <constant>;
    <constant> <operator> <operand>; <operand> << <bits>; <operand> >> <bits>; -<operand>; ~<operand>; abs(<operand>);
    min(a, <operand>); max(<operand>, <constant>)`),
};

// The second loop makes no call, which the emitter treats apart.
const FUNCTION = `(left: list, right: list):
    results = [<expression> for a in left for b in right]
    for a in left:
        for index in range(len(right)):
            b = right[index]
            results[index] = <expression>
        results.append(results[:len(right)])
    return str(results)
`;

export function arithmeticScript(random: Random): Script {
  const code = times(EXPRESSIONS, (index) => `@export\ndef t${index}${expand(ARITHMETIC, FUNCTION, random, 1)}`);
  const values = (count: number): string =>
    `[${times(count, () => (random.oneIn(4) ? boundaryInteger(random) : factor(random)))}]`;
  const calls = times(EXPRESSIONS * 4, (index) =>
    callStep("con_edges", `t${index % EXPRESSIONS}`, `{"left":${values(12)},"right":${values(4)}}`, 1000),
  );
  return [RESET, deployStep("con_edges", code.join("\n")), ...calls];
}
