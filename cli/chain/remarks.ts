// What a replay script says that has no effect, which is usually a misspelling.
import { createRequire } from "node:module";

const TRANSACTION = ["signer", "env", "chi"];
const RECEIPT = ["result", "error", "message", "traceback", "writes", "events", "gas", "chi"];

/** For each `op`, the fields that it reads, and those of its receipt. */
const STEPS = new Map<unknown, readonly [fields: readonly string[], receipt: readonly string[]]>([
  ["deploy", [["name", "code", "args", "owner", ...TRANSACTION], RECEIPT]],
  ["call", [["contract", "function", "kwargs", ...TRANSACTION], RECEIPT]],
  ["set", [["key", "value"], []]],
  ["get", [["key"], ["result"]]],
  ["lint", [["code"], ["diagnostics", "warnings"]]],
  ["reset", [["env", "name"], []]],
  ["mark", [["name"], []]],
]);

/** What other tools, or other steps, call a field. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  kwargs: ["args", "arguments", "params"],
  args: ["kwargs", "arguments", "constructor_args"],
  signer: ["sender", "caller", "from"],
  function: ["method", "function_name"],
  contract: ["name", "contract_name"],
  name: ["contract"],
  code: ["source"],
  env: ["environment"],
  chi: ["gas", "stamps", "chi_supplied", "chi_used"],
  status: ["status_code"],
  result: ["value", "return"],
};
const IN_ENV = ["now", "block_num", "block_hash", "chain_id", "input_hash"];

function remedy(field: string, known: readonly string[]): string {
  if (IN_ENV.includes(field) && known.includes("env")) return "put it inside 'env'";
  const meant = known.find((name) => SYNONYMS[name]?.includes(field));
  if (meant) return `write '${meant}'`;
  // The compiler is slow to load, and a script without mistakes does not come here.
  const compiler: typeof import("../../compiler/index.js") = createRequire(import.meta.url)("../../compiler/index.js");
  return compiler.remedyFor(field, new Set(known));
}

const named = (field: string): string => JSON.stringify(field.slice(0, 64));

/** Gives a function that lists a step's remarks. Each is made once in a script, and there are at most `most`. */
export function remarker(most = 100): (step: Record<string, unknown>) => string[] {
  const made = new Set<string>();
  const isNew = (remark: string): boolean => made.size < most && made.size < made.add(remark).size;
  return (step) => {
    if (!STEPS.has(step.op)) return [];
    const [own, receipt] = STEPS.get(step.op)!;
    const strays = (given: object, known: readonly string[], fault: (field: string) => string): string[] =>
      Object.keys(given)
        .filter((field) => !known.includes(field) && isNew(fault(named(field))))
        .map((field) => `${fault(named(field))}; ${remedy(field, known)}`);
    const remarks = strays(step, ["op", ...own, "expect"], (field) => `a ${step.op} step ignores ${field}`);
    if (!step.expect || typeof step.expect !== "object") return remarks;
    // A hint is another engine's wording, which is there to be read.
    const { hint: _, ...expected } = step.expect as Record<string, unknown>;
    const empty = '"expect" compares nothing; give it a field of the receipt, such as "status"';
    if (Object.keys(expected).length === 0 && isNew(empty)) remarks.push(empty);
    const unseen = (field: string): string => `the receipt of a ${step.op} step has no ${field} to compare`;
    return [...remarks, ...strays(expected, ["status", ...receipt], unseen)];
  };
}
