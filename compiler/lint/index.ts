import { type Rules, type RulesOption, rulesOf } from "../../gas/index.js";
import type { Diagnostic } from "../diagnostics.js";
import { sourceSizeFault } from "../source/size.js";
import { findContextErrors, type Module, ParseError, parse } from "../syntax/index.js";
import { type FindContract, findMeanings } from "./meanings/index.js";
import { collect } from "./report.js";
import { checkRestrictions } from "./restrictions.js";
import { checkSubset } from "./subset.js";
import { checkMistakes, checkPitfalls } from "./warnings/index.js";

export interface CheckResult {
  /** Undefined only when the source does not parse. It is fit to compile only when there are no errors. */
  module: Module | undefined;
  errors: Diagnostic[];
}

export interface LintResult {
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

export interface LintOptions extends RulesOption {
  /** With it, calls of other contracts are checked against their exports. */
  readonly findContract?: FindContract;
}

/** Parses a contract and finds what stops it from being deployed. */
export const check = (source: string, rules: Rules): CheckResult => findErrors(source, rules, rules.has("semicolons"));

function findErrors(source: string, rules: Rules, allowsSemicolons: boolean): CheckResult {
  let module: Module;
  try {
    module = parse(source);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { module: undefined, errors: collect((report) => report("E020", error, error.message)) };
  }
  // Where Xian's linter finds something, its findings are the whole answer.
  const errors = collect((report) => checkRestrictions(module, report, { allowsSemicolons }));
  if (errors.length > 0) return { module, errors };
  return {
    module,
    errors: collect((report) => {
      findContextErrors(module, (position, message) => report("E020", position, message));
      checkSubset(module, report, rules);
    }),
  };
}

/** The result for a source that is too large to be parsed. */
export const refusedWhole = (message: string): LintResult => ({
  errors: [{ code: "E020", line: 1, column: 1, message }],
  warnings: [],
});

/**
 * The errors of `check`, and warnings about code that probably does not do what its author means. Like Xian's linter,
 * it reports semicolons even under rules that deploy them.
 */
export function lint(source: string, options: LintOptions = {}): LintResult {
  const rules = rulesOf(options.rules);
  const tooLarge = sourceSizeFault(source);
  if (tooLarge) return refusedWhole(tooLarge);
  const { module, errors } = findErrors(source, rules, false);
  if (!module) return { errors, warnings: [] };
  const refused = new Set(errors.map(placeOf));
  const warnings = collect((report) => {
    checkPitfalls(module, report);
    if (errors.length === 0) checkMistakes(findMeanings(module, options.findContract), report);
  });
  return { errors, warnings: warnings.filter((warning) => !refused.has(placeOf(warning))) };
}

function placeOf({ line, column }: Diagnostic): string {
  return `${line}:${column}`;
}
