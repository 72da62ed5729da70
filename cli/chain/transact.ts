import { type SourceOf, storedSource } from "../../author/index.js";
import { requireState } from "../../chain/store/index.js";
import type { RulesOption } from "../../gas/index.js";
import { type Datetime, decodeValue, type Environment, MalformedStepError, type StateStore } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { parseChi, readTime, stepWith } from "../arguments.js";
import { type InspectOptions, type Inspector, inspectorFor } from "../author/inspect.js";
import { UserError } from "../errors.js";
import { forking, openFork } from "../fork.js";
import { printable, reportReceipt } from "../receipts.js";
import { encodeFor, usageOf } from "../signatures.js";
import { contractNameOf, readSource } from "../source.js";
import { changing, reading, reporting, rulesFor } from "./directory.js";

/** Exactly one of `state`, `fork` and `rpc` says where the transaction runs. */
export interface TransactionOptions extends RulesOption, InspectOptions {
  readonly state?: string;
  readonly fork?: string;
  readonly rpc?: string;
  readonly key?: string;
  readonly wait?: number;
  readonly signer?: string;
  readonly chi?: string;
  readonly now?: string;
  readonly simulate?: boolean;
}

interface DeployOptions extends TransactionOptions {
  readonly name?: string;
  readonly owner?: string;
}

/** What a command does at the place where its transaction runs. */
export type Action = (place: {
  /** Gives the receipt to print, once its writes are durable. A node may have none to give. */
  execute(step: string, inspector?: Inspector): Promise<string | undefined> | string;
  readonly store: StateStore;
  readonly rules: number;
}) => Promise<void>;

export async function deploy(path: string, words: readonly string[], options: DeployOptions): Promise<void> {
  const { name = contractNameOf(path), owner, signer, json } = options;
  const source = readSource(path, { wantsReceipt: json });
  const fields = { op: "deploy", name, code: source, owner, signer, chi: parseChi(options.chi) };
  const step = stepWith(fields, "args", encodeFor(source, undefined, words));
  await transact(options, async ({ execute, store, rules }) => {
    const sourceOf: SourceOf = (contract) => (contract === name ? { path, source } : storedSource(store, contract));
    const inspector = await inspectorFor(options, name, sourceOf);
    const receipt = await execute(step, inspector);
    if (receipt === undefined) return;
    if (JSON.parse(receipt).error === "LintingError" && !json) {
      const { compiling } = await import("../diagnostics.js");
      const { compileBytecode } = await import("../../compiler/index.js");
      await compiling(path, source, () => compileBytecode(source, { rules }));
    }
    reportReceipt(receipt, json, sourceOf);
    inspector?.print();
  });
}

export async function call(
  contract: string,
  name: string,
  words: readonly string[],
  options: TransactionOptions,
): Promise<void> {
  const { state, signer, json } = options;
  const fields = { op: "call", contract, function: name, signer, chi: parseChi(options.chi) };
  if (state !== undefined) await reporting(async () => requireState(state));
  await transact(options, async ({ execute, store }) => {
    const sourceOf: SourceOf = (other) => storedSource(store, other);
    const source = sourceOf(contract)?.source ?? "";
    const inspector = await inspectorFor(options, contract, sourceOf);
    const receipt = await execute(stepWith(fields, "kwargs", encodeFor(source, name, words)), inspector);
    if (receipt === undefined) return;
    reportReceipt(receipt, json, sourceOf);
    const { error, traceback } = JSON.parse(receipt);
    const misfits = (error === "TypeError" || error === "AttributeError") && traceback.length === 0;
    const usage = misfits && !json && usageOf(source, name);
    if (usage) console.error(printable(usage));
    inspector?.print();
  });
}

async function transact(options: TransactionOptions, action: Action): Promise<void> {
  try {
    await forking(async () => {
      const { rpc } = options;
      if (rpc === undefined) return transactLocally(options, action);
      const [{ transactRemotely }, { operating }] = await Promise.all([
        import("./remote.js"),
        import("../node/shared.js"),
      ]);
      await operating(() => transactRemotely(rpc, options, action));
    });
  } catch (error) {
    throw error instanceof MalformedStepError ? new UserError(printable(`Cannot run it: ${error.reason}`)) : error;
  }
}

/** A simulation only reads, so it may be of a running chain's directory. */
function transactLocally(options: TransactionOptions, action: Action): Promise<void> {
  const { state, fork, now, simulate, rules } = options;
  const given = now === undefined ? {} : { now: parseTime(now) };
  const run = (store: StateStore, block: Environment, flush?: () => void): Promise<void> => {
    const engine = createEngine({ store, rules: rulesFor(store, rules) });
    const environment = { ...block, ...given };
    engine.setEnvironment(environment);
    const execute = (step: string, inspector?: Inspector): string => {
      const found = inspector?.inspect({ store, step, chi: parseChi(options.chi), rules: engine.rules, environment });
      const receipt = engine.execute(step, { simulate });
      flush?.();
      return found ? JSON.stringify({ ...JSON.parse(receipt), ...found }) : receipt;
    };
    return action({ execute, store, rules: engine.rules });
  };
  if (state === undefined) {
    const node = openFork(fork!);
    return run(node.overlay(), node.environment);
  }
  if (!simulate) return changing(state, ({ store, flush }) => run(store, {}, flush));
  return reading(state, (view) => {
    const { store, environment } = view.held();
    return run(store, environment);
  });
}

function parseTime(text: string): Datetime {
  const encoded = readTime(text);
  if (encoded) return decodeValue(encoded) as Datetime;
  throw new UserError(`--now takes a time such as 2030-01-31T12:00:00, not ${JSON.stringify(text)}`);
}
