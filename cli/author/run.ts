import { missingFrom } from "../../author/index.js";
import type { RulesOption } from "../../gas/index.js";
import { MalformedStepError } from "../../vm/index.js";
import { parseChi, readTime } from "../arguments.js";
import { UserError } from "../errors.js";
import { forking, openFork } from "../fork.js";
import { printable, reportReceipt } from "../receipts.js";
import { usageOf } from "../signatures.js";
import { contractNameOf } from "../source.js";
import { type InspectOptions, inspectorFor } from "./inspect.js";
import { type Outcome, Workspace } from "./workspace.js";

interface RunOptions extends RulesOption, InspectOptions {
  readonly signer: string;
  readonly name?: string;
  readonly arg?: readonly string[];
  readonly with?: readonly string[];
  readonly now?: string;
  readonly blockNum?: string;
  readonly chainId?: string;
  readonly chi?: string;
  readonly fork?: string;
}

function environmentOf({ now, blockNum, chainId }: RunOptions): object {
  const time = now === undefined ? "null" : readTime(now);
  if (!time) throw new UserError(`--now takes a time such as 2030-01-31T12:00:00, not ${JSON.stringify(now)}`);
  if (blockNum !== undefined && !/^\d{1,15}$/.test(blockNum))
    throw new UserError(`--block-num takes a whole number, not ${JSON.stringify(blockNum)}`);
  return { now: JSON.parse(time), block_num: blockNum && Number(blockNum), chain_id: chainId };
}

/** Sorts `con_token.supply=5` under its contract, and `supply=5` under `main`. */
function constructorWords(words: readonly string[], main: string): Map<string, string[]> {
  const byContract = new Map<string, string[]>();
  for (const word of words) {
    const [, contract = main, rest] = /^(?:(\w+)\.(?=[^=]+=))?(.*)$/s.exec(word)!;
    byContract.set(contract, [...(byContract.get(contract) ?? []), rest]);
  }
  return byContract;
}

const isRefused = ({ called, receipt }: Outcome): boolean =>
  !called && receipt.status === 1 && receipt.error === "LintingError";

function hintFor({ file, called, receipt }: Outcome, workspace: Workspace): string | undefined {
  if (receipt.status === 0) return undefined;
  const missing = missingFrom(receipt);
  if (missing && !workspace.hasBegun(missing)) return `Say where ${missing} is with --with ${missing}=FILE`;
  if (missing)
    return `${missing} needs itself in order to be deployed. Break the cycle with importlib, inside a function`;
  if (!called && receipt.message === "Contract already exists.") return "Deploy it under another name, with --name";
  const hasStarted = receipt.traceback.some(({ contract }) => contract === file.name);
  if (hasStarted || receipt.error === "ChiExceededError") return undefined;
  return called || receipt.error === "TypeError" ? usageOf(file.source, called) : undefined;
}

async function report(outcome: Outcome, workspace: Workspace, json: boolean | undefined): Promise<void> {
  const { file, called, receipt } = outcome;
  if (json) return reportReceipt(outcome.text, json, workspace.sourceOf);
  if (isRefused(outcome)) {
    const [{ compiling }, { compileBytecode }] = await Promise.all([
      import("../diagnostics.js"),
      import("../../compiler/index.js"),
    ]);
    await compiling(file.path, file.source, (source) => compileBytecode(source, { rules: workspace.engine.rules }));
  }
  if (!called && receipt.status === 1) console.error(printable(`Cannot deploy ${file.path} as ${file.name}:`));
  // The frame of `submission` is in every deployment, and says nothing about this one.
  const traceback = receipt.status === 1 && !called ? receipt.traceback.slice(1) : undefined;
  reportReceipt(traceback ? JSON.stringify({ ...receipt, traceback }) : outcome.text, json, workspace.sourceOf);
  const hint = hintFor(outcome, workspace);
  if (hint) console.error(printable(hint));
}

async function runFile(path: string, words: readonly string[], options: RunOptions): Promise<void> {
  const chi = parseChi(options.chi);
  const name = options.name ?? contractNameOf(path);
  const called = words.length > 0 && !words[0].includes("=") ? words[0].trim().normalize("NFKC") : undefined;
  const given = constructorWords([...(options.arg ?? []), ...(called ? [] : words)], name);
  const fork = options.fork === undefined ? undefined : openFork(options.fork);
  const workspace = new Workspace(
    options.signer,
    environmentOf(options),
    (contract) => given.get(contract) ?? [],
    options,
    fork,
  );
  const main = workspace.add(path, name);
  const others = (options.with ?? []).map((word) => {
    const [, name, path] = /^(?:(\w+)=)?(.*)$/s.exec(word)!;
    return workspace.add(path, name);
  });
  const last = called ? workspace.call(main, called, words.slice(1), chi) : workspace.deployment(main, chi);

  for (const file of called ? [...others, main] : others) {
    if (workspace.hasBegun(file.name)) continue;
    const outcome = workspace.run(workspace.deployment(file));
    if (outcome.receipt.status !== 0) return report(outcome, workspace, options.json);
  }
  // The state is left as it was before the last transaction, for a trace or a profile to start from.
  const outcome = workspace.run(last, true);
  const unused = [...given.keys()].find((contract) => !workspace.hasBegun(contract));
  if (unused && outcome.receipt.status === 0) {
    throw new UserError(`--arg names ${unused}, which was not deployed. Add it with --with ${unused}=FILE`);
  }
  const inspector = await inspectorFor(options, name, workspace.sourceOf);
  if (!inspector || outcome.step !== last.step || isRefused(outcome)) return report(outcome, workspace, options.json);
  const { store, rules } = workspace.engine;
  const found = inspector.inspect({ store, rules, step: last.step, chi, environment: fork?.environment });
  await report({ ...outcome, text: JSON.stringify({ ...outcome.receipt, ...found }) }, workspace, options.json);
  inspector.print();
}

/** Without a function, the arguments are the constructor's and the receipt is the deployment's. */
export async function run(path: string, words: readonly string[], options: RunOptions): Promise<void> {
  try {
    await forking(() => runFile(path, words, options));
  } catch (error) {
    throw error instanceof MalformedStepError ? new UserError(printable(`Cannot run ${path}: ${error.reason}`)) : error;
  }
}
