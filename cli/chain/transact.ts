import { requireState } from "../../chain/store/index.js";
import { Datetime, type Environment, type StateStore } from "../../vm/index.js";
import { createEngine } from "../../vm/node/index.js";
import { encodeArguments, parseChi, stepWith } from "../arguments.js";
import { UserError } from "../errors.js";
import { reportReceipt, type SourceOf } from "../receipts.js";
import { contractNameOf, readSource } from "../source.js";
import { changing, reading, reporting } from "./directory.js";

interface TransactionOptions {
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
  const source = readSource(path);
  const { name = contractNameOf(path), owner, signer, json } = options;
  const fields = { op: "deploy", name, code: source, owner, signer, chi: parseChi(options.chi) };
  await transact(stepWith(fields, "args", encodeArguments(words)), options, async (receipt, sourceOf) => {
    if (JSON.parse(receipt).error === "LintingError" && !json) {
      const [{ compiling }, { compileBytecode }] = await Promise.all([
        import("../diagnostics.js"),
        import("../../compiler/index.js"),
      ]);
      await compiling(path, source, compileBytecode);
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
  const step = stepWith(fields, "kwargs", encodeArguments(words));
  await reporting(async () => requireState(options.state));
  await transact(step, options, (receipt, sourceOf) => reportReceipt(receipt, options.json, sourceOf));
}

/** Runs a step, and reports its receipt once its writes are durable. A simulation only reads, so it may be of a chain. */
function transact(
  step: string,
  { state, now, simulate }: TransactionOptions,
  report: (receipt: string, sourceOf: SourceOf) => void | Promise<void>,
): Promise<void> {
  const given = now === undefined ? {} : { now: parseTime(now) };
  const run = (store: StateStore, environment: Environment, flush?: () => void): void | Promise<void> => {
    const engine = createEngine({ store });
    engine.setEnvironment({ ...environment, ...given });
    const receipt = engine.execute(step, { simulate });
    flush?.();
    return report(receipt, (contract) => storedSource(store, contract));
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

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** A time with no zone is in UTC, wherever the command runs. */
function parseTime(text: string): Datetime {
  const [, day, clock = "00:00", zone = "Z"] = TIME.exec(text) ?? [];
  const date = new Date(`${day}T${clock}${zone}`);
  const year = date.getUTCFullYear();
  // JavaScript takes the 30th of February for a day in March.
  if (year >= 1 && year <= 9999 && new Date(day).toISOString().startsWith(day)) return Datetime.fromDate(date);
  throw new UserError(`--now takes a time such as 2030-01-31 or 2030-01-31T12:00:00, not ${JSON.stringify(text)}`);
}
