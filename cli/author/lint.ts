import { setTimeout as sleep } from "node:timers/promises";
import { contractFinder, indexByContract, printable } from "../../author/index.js";
import { type Diagnostic, lint, refusedWhole } from "../../compiler/index.js";
import { decodePython, expandIndentation, sourceSizeFault } from "../../compiler/source/index.js";
import type { RulesOption } from "../../gas/index.js";
import { formatDiagnostics } from "../diagnostics.js";
import { ExitCode, UserError } from "../errors.js";
import { fileSizeFault, readText } from "../source.js";
import { contractsUnder } from "./folders.js";

/** Polling sees editors that save by renaming, and files on shared volumes. Change notices miss both. */
const POLL_MS = 150;

/** A file's text, or why there is none. */
type Input = { readonly file: string } & (
  | { readonly source: string }
  | { readonly tooLarge: string }
  | { readonly error: string }
);

interface LintOptions extends RulesOption {
  readonly json?: boolean;
  readonly watch?: boolean;
}

interface Report {
  readonly file: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly error?: string;
}

/** Tabs stay as they are, so that columns are the editor's. The size is that of the source as it is deployed. */
function read(file: string): Input {
  const unread = fileSizeFault(file);
  const source = unread ? "" : readText(file, decodePython);
  const tooLarge = unread ?? sourceSizeFault(expandIndentation(source));
  return tooLarge ? { file, tooLarge } : { file, source };
}

function inputsOf(path: string): Input[] {
  try {
    return contractsUnder(path)?.flatMap(inputsOf) ?? [read(path)];
  } catch (error) {
    if (error instanceof UserError) return [{ file: path, error: error.message }];
    throw error;
  }
}

function check(input: Input, elsewhere: (contract: string) => string[], { json, rules }: LintOptions): Report {
  const { file } = input;
  if ("error" in input) {
    console.error(printable(input.error));
    return { file, diagnostics: [], warnings: [], error: input.error };
  }
  const source = "source" in input ? input.source : "";
  const { errors, warnings } =
    "tooLarge" in input
      ? refusedWhole(input.tooLarge)
      : lint(source, { rules, findContract: contractFinder(file, { elsewhere }) });
  if (!json && errors.length + warnings.length > 0) {
    console.log(formatDiagnostics([...errors, ...warnings], source, file, process.stdout));
  }
  return { file, diagnostics: errors, warnings };
}

function checkAll(inputs: readonly Input[], options: LintOptions): Report[] {
  const elsewhere = indexByContract(inputs.map(({ file }) => file));
  const reports = inputs.map((input) => check(input, elsewhere, options));
  if (options.json) console.log(JSON.stringify(reports));
  return reports;
}

function summarize(reports: readonly Report[]): string {
  const counted = (noun: string, countOf: (report: Report) => number): string => {
    const count = reports.reduce((sum, report) => sum + countOf(report), 0);
    return `${count} ${noun}${count === 1 ? "" : "s"}`;
  };
  const errors = counted("error", ({ diagnostics, error }) => (error ? 1 : diagnostics.length));
  return `${errors} and ${counted("warning", ({ warnings }) => warnings.length)} in ${counted("file", () => 1)}`;
}

async function watch(paths: readonly string[], options: LintOptions): Promise<never> {
  for (let seen = ""; ; await sleep(POLL_MS)) {
    const inputs = paths.flatMap(inputsOf);
    const state = JSON.stringify(inputs);
    if (state === seen) continue;
    seen = state;
    if (!options.json) console.clear();
    const reports = checkAll(inputs, options);
    if (!options.json) console.log(`${summarize(reports)}. Watching for changes; Ctrl-C stops.`);
  }
}

export async function lintFiles(paths: readonly string[], options: LintOptions): Promise<void> {
  if (options.watch) return watch(paths, options);
  const reports = checkAll(paths.flatMap(inputsOf), options);
  if (!options.json && process.stdout.isTTY) console.log(summarize(reports));
  if (reports.some(({ error }) => error)) process.exitCode = ExitCode.usage;
  else if (reports.some(({ diagnostics }) => diagnostics.length > 0)) process.exitCode = ExitCode.failure;
}
