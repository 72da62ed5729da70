import { requireState } from "../../chain/store/index.js";
import type { RulesOption } from "../../gas/index.js";
import { type Datetime, decodeValue, type Environment, MalformedStepError, type StateStore } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { parseChi, readTime, stepWith } from "../arguments.js";
import { UserError } from "../errors.js";
import { printable, reportReceipt, type SourceOf } from "../receipts.js";
import { encodeFor, usageOf } from "../signatures.js";
import { contractNameOf, readSource } from "../source.js";
import { changing, reading, reporting, rulesFor } from "./directory.js";

interface TransactionOptions extends RulesOption {
  readonly state: string;
  readonly signer: string;
  readonly chi?: string;
  readonly now?: string;
  readonly simulate?: boolean;
  readonly json?: boolean;
}

interface DeployOptions extends TransactionOptions {
  readonly name?: string;
  readonly owner?: string;
}

export async function deploy(path: string, words: readonly string[], options: DeployOptions): Promise<void> {
  const source = readSource(path, { wantsReceipt: options.json });
  const { name = contractNameOf(path), owner, signer, json } = options;
  const fields = { op: "deploy", name, code: source, owner, signer, chi: parseChi(options.chi) };
  const step = stepWith(fields, "args", encodeFor(source, undefined, words));
  await transact(options, async (execute, sourceOf, rules) => {
    const receipt = execute(step);
    if (JSON.parse(receipt).error === "LintingError" && !json) {
      const { compiling } = await import("../diagnostics.js");
      const { compileBytecode } = await import("../../compiler/index.js");
      await compiling(path, source, () => compileBytecode(source, { rules }));
    }
    reportReceipt(receipt, json, (contract) => (contract === name ? { path, source } : sourceOf(contract)));
  });
}

export async function call(
  contract: string,
  name: string,
  words: readonly string[],
  options: TransactionOptions,
): Promise<void> {
  const fields = { op: "call", contract, function: name, signer: options.signer, chi: parseChi(options.chi) };
  await reporting(async () => requireState(options.state));
  await transact(options, (execute, sourceOf) => {
    const source = sourceOf(contract)?.source ?? "";
    const receipt = execute(stepWith(fields, "kwargs", encodeFor(source, name, words)));
    reportReceipt(receipt, options.json, sourceOf);
    const { error, traceback } = JSON.parse(receipt);
    const misfits = (error === "TypeError" || error === "AttributeError") && traceback.length === 0;
    const usage = misfits && !options.json && usageOf(source, name);
    if (usage) console.error(printable(usage));
  });
}

/** `execute` gives a receipt once its writes are durable. A simulation only reads, so it may be of a running chain. */
function transact(
  { state, now, simulate, rules }: TransactionOptions,
  action: (execute: (step: string) => string, sourceOf: SourceOf, rules: number) => void | Promise<void>,
): Promise<void> {
  const given = now === undefined ? {} : { now: parseTime(now) };
  const run = (store: StateStore, environment: Environment, flush?: () => void): void | Promise<void> => {
    const engine = createEngine({ store, rules: rulesFor(store, rules) });
    engine.setEnvironment({ ...environment, ...given });
    const execute = (step: string): string => {
      try {
        const receipt = engine.execute(step, { simulate });
        flush?.();
        return receipt;
      } catch (error) {
        throw error instanceof MalformedStepError ? new UserError(printable(`Cannot run it: ${error.reason}`)) : error;
      }
    };
    return action(execute, (contract) => storedSource(store, contract), engine.rules);
  };
  if (!simulate) return changing(state, ({ store, flush }) => run(store, {}, flush));
  return reading(state, (view) => {
    const { store, environment } = view.held();
    return run(store, environment);
  });
}

function storedSource(store: StateStore, contract: string): ReturnType<SourceOf> {
  const text = store.get(`${contract}.__source__`);
  return text?.startsWith('"') ? { path: contract, source: JSON.parse(text) } : undefined;
}

function parseTime(text: string): Datetime {
  const encoded = readTime(text);
  if (encoded) return decodeValue(encoded) as Datetime;
  throw new UserError(`--now takes a time such as 2030-01-31T12:00:00, not ${JSON.stringify(text)}`);
}
