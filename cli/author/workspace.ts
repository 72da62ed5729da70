// The contracts of one `kiln run`: the file that was named, and the others that it needs.
import { dirname } from "node:path";
import {
  type Fork,
  filesBeside,
  fund,
  indexByContract,
  missingFrom,
  OPENING_BALANCE,
  storedSource,
  supplyStandIn,
} from "../../author/index.js";
import type { RulesOption } from "../../gas/index.js";
import { type EncodedReceipt, type Engine, SUBMISSION_SOURCE } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { stepWith } from "../arguments.js";
import { attempt, UserError } from "../errors.js";
import type { SourceOf } from "../receipts.js";
import { encodeFor } from "../signatures.js";
import { contractNameOf, readSource } from "../source.js";

export interface ContractFile {
  readonly name: string;
  readonly path: string;
  readonly source: string;
}

export interface Transaction {
  readonly file: ContractFile;
  /** Undefined for a deployment. */
  readonly called?: string;
  readonly step: string;
}

export interface Outcome extends Transaction {
  readonly text: string;
  readonly receipt: EncodedReceipt;
}

function findBeside(path: string, contract: string): string | undefined {
  const found = indexByContract(attempt(`read ${dirname(path)}`, () => filesBeside(path)))(contract).sort();
  if (found.length < 2) return found[0];
  throw new UserError(`${contract} could be ${found.join(" or ")}. Choose with --with ${contract}=FILE`);
}

export class Workspace {
  readonly engine: Engine;
  readonly #files = new Map<string, ContractFile>();
  /** Those whose deployment has begun. One that is missed again is part of a cycle. */
  readonly #begun = new Set<string>();
  #hasStandIn = false;

  /** `argumentsOf` gives the `name=value` words of a contract's constructor. */
  constructor(
    private readonly signer: string,
    private readonly env: object,
    private readonly argumentsOf: (contract: string) => readonly string[],
    private readonly options: RulesOption & { readonly json?: boolean },
    fork?: Fork,
  ) {
    this.engine = createEngine({ store: fork?.overlay(), rules: options.rules ?? fork?.rules });
    if (fork) this.engine.setEnvironment(fork.environment);
  }

  readonly sourceOf: SourceOf = (contract) =>
    contract === "submission"
      ? { path: contract, source: SUBMISSION_SOURCE }
      : (this.#files.get(contract) ?? storedSource(this.engine.store, contract));

  add(path: string, name = contractNameOf(path)): ContractFile {
    const other = this.#files.get(name);
    if (other) throw new UserError(`${other.path} and ${path} would both be ${name}. Name one with --with NAME=FILE`);
    const file = { name, path, source: readSource(path, { wantsReceipt: this.options.json }) };
    this.#files.set(name, file);
    return file;
  }

  hasBegun(contract: string): boolean {
    return this.#begun.has(contract);
  }

  deployment(file: ContractFile, chi?: number): Transaction {
    const { name, source } = file;
    // Only the network may take a name such as `currency`.
    const signer = name.startsWith("con_") ? this.signer : "sys";
    const words = this.argumentsOf(name);
    if (words.length > 0 && !source.includes("construct")) {
      throw new UserError(`${file.path} has no constructor to take ${words[0]}. To call a function, name it first`);
    }
    const args = encodeFor(source, undefined, words);
    return { file, step: stepWith({ op: "deploy", name, code: source, signer, env: this.env, chi }, "args", args) };
  }

  call(file: ContractFile, called: string, words: readonly string[], chi?: number): Transaction {
    const fields = { op: "call", contract: file.name, function: called, signer: this.signer, env: this.env, chi };
    return { file, called, step: stepWith(fields, "kwargs", encodeFor(file.source, called, words)) };
  }

  /**
   * A failure changes nothing, so a transaction that misses a contract is run again once that is deployed. This finds
   * dynamic imports as well as static ones. If that deployment fails, the outcome is the deployment's.
   */
  run(transaction: Transaction, simulate = false): Outcome {
    if (!transaction.called) this.#begun.add(transaction.file.name);
    for (;;) {
      // Nothing can come before the one call of a run, so the signer has approved each of its contracts.
      if (this.#hasStandIn) fund(this.engine.store, this.signer, this.#files.keys());
      const text = this.engine.execute(transaction.step, { simulate });
      const outcome: Outcome = { ...transaction, text, receipt: JSON.parse(text) };
      const file = this.#fileMissedBy(outcome);
      if (!file && missingFrom(outcome.receipt) === "currency" && !this.#hasStandIn && !this.#begun.has("currency")) {
        this.#supplyCurrency();
        continue;
      }
      if (!file) return outcome;
      const deployed = this.run(this.deployment(file));
      if (deployed.receipt.status !== 0) return deployed;
    }
  }

  #supplyCurrency(): void {
    supplyStandIn(this.engine.store);
    this.#hasStandIn = true;
    if (this.options.json) return;
    console.error(
      `Note: currency is a stand-in. Each account has ${OPENING_BALANCE}, and the signer has approved it all`,
    );
  }

  #fileMissedBy({ file, receipt }: Outcome): ContractFile | undefined {
    const name = missingFrom(receipt);
    if (name === undefined || this.#begun.has(name)) return undefined;
    if (this.#files.has(name)) return this.#files.get(name);
    const path = findBeside(file.path, name);
    return path === undefined ? undefined : this.add(path, name);
  }
}
