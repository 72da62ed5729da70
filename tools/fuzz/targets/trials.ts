// Puts small pieces of code in one contract, and runs each on many operands, since compiling is what takes the time.
import { expand, indent } from "../grammar.js";
import { type Random, times } from "../random.js";
import { callStep, deployStep, RESET, type Script } from "../script.js";
import { PRELUDE, VALUES } from "./values.js";

export interface Trial {
  /** Statements that read `x0`, `x1`, … and may assign `result`. */
  readonly body: string;
  /** A rule of `VALUES` for each operand. */
  readonly operands: readonly string[];
}

const TRIALS = 40;
const CHOICES = 10;
const CALLS = 20;
/** Most calls stop short of the work that the largest values take. */
const CHI = [100, 100, 100, 100, 100, 100, 300, 300, 1000, 10_000];
/** A trial may give the contract an owner, which would refuse every later call. */
const DISOWN = '{"op":"set","key":"con_fuzz.__owner__","value":null}';

/** What becomes of a result, so that a malformed one shows. */
const ENDINGS = [
  "return ascii([result, OPERANDS])",
  "return ascii([result, OPERANDS])",
  "return result",
  "cell.set(result)\nreturn [cell.get() == result, str(result)]",
  "return [{result: 1}, set([result]), result * 2]",
  "return [ascii(item) for item in result]",
];

export function trialScript(random: Random, makeTrial: () => Trial): Script {
  const value = (rule: string): string => expand(VALUES, rule, random, random.below(3));
  const pools = new Map<string, string>();
  const definitions = [PRELUDE];

  /** A function that makes one of several values of a rule. */
  function pool(rule: string): string {
    if (!pools.has(rule)) {
      pools.set(rule, `pool${pools.size}`);
      const choices = times(CHOICES, (index) => `if n == ${index}:\n    return ${value(rule)}`);
      definitions.push(`def ${pools.get(rule)}(n):\n${indent(choices.join("\n"))}\n`);
    }
    return pools.get(rule)!;
  }

  const calls = times(TRIALS, (index) => {
    const { body, operands } = makeTrial();
    const names = operands.map((_, at) => `x${at}`);
    // A constant lets the compiler fold, and a loop makes it take its inline paths.
    const constant = random.below(names.length * 3 + 1);
    const setup = operands.map(
      (rule, at) => `x${at} = ${at === constant ? value(rule) : `${pool(rule)}(picks[${at}])`}`,
    );
    const placed =
      constant < names.length && random.oneIn(2) ? inline(body, names[constant], value(operands[constant])) : body;
    const work = random.oneIn(2) ? placed : `for turn in range(2):\n${indent(placed)}`;
    const ending = random.pick(ENDINGS).replace("OPERANDS", names.join(", "));
    definitions.push(
      `@export\ndef t${index}(picks: list):\n${indent([...setup, "result = None", work, ending].join("\n"))}\n`,
    );
    return times(operands.length ? CALLS : 1, () =>
      callStep(
        "con_fuzz",
        `t${index}`,
        JSON.stringify({ picks: operands.map(() => random.below(CHOICES)) }),
        random.pick(CHI),
      ),
    );
  });
  return [RESET, deployStep("con_fuzz", definitions.join("\n")), ...calls.flatMap((steps) => [...steps, DISOWN])];
}

/** Writes a value in an operand's place, unless that is assigned to or stands in an f-string. */
function inline(body: string, name: string, value: string): string {
  const isAssigned = new RegExp(`^ *${name} \\S*= `, "m").test(body);
  return isAssigned || body.includes('f"') ? body : body.replaceAll(name, () => `(${value})`);
}
