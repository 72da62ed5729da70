// From a transaction as it was typed to the step that the engine runs.
import { CompileError, type ContractAbi, describe, sourceSizeFault } from "../../../compiler/index.js";
import { ArgumentError, readArgument, readTime, stepWith } from "../../arguments.js";
import type { Contract, Transaction } from "../work.js";

/** A transaction that cannot be sent. `field` is `signer`, `time`, `chi`, or `args.` and a parameter's name. */
export interface Unsent {
  readonly field?: string;
  readonly reason: string;
}

export interface Step {
  readonly text: string;
  readonly chi: number;
  /** The names and the encoded values. */
  readonly args: readonly (readonly [string, string])[];
}

export function abiOf(source: string): ContractAbi | undefined {
  try {
    return sourceSizeFault(source) ? undefined : describe(source);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Gives the step of a transaction in the block of that height. */
export function stepMaker(contracts: readonly Contract[]): (sent: Transaction, height: number) => Step | Unsent {
  const abis = new Map<string, ContractAbi | undefined>();
  return (sent, height) => {
    const { contract, function: called, signer } = sent;
    const source = contracts.find(({ name }) => name === contract)?.source;
    if (source === undefined) return { reason: `There is no contract ${contract}` };
    if (!signer) return { field: "signer", reason: "The signer needs a name, such as ann" };
    const now = readTime(sent.time.trim());
    if (!now) return { field: "time", reason: "The time takes the form 2030-01-31T12:00:00" };
    const chi = sent.chi.replace(/[,_ ]/g, "");
    if (!/^\d{1,12}$/.test(chi)) return { field: "chi", reason: "The limit is a whole number below 10^12" };

    if (!abis.has(contract)) abis.set(contract, abiOf(source));
    const abi = abis.get(contract);
    const signature = called === undefined ? abi?.constructor : abi?.functions.find(({ name }) => name === called);
    const args: [string, string][] = [];
    for (const [name, text] of sent.args) {
      const annotation = signature?.parameters.find((parameter) => parameter.name === name)?.annotation;
      try {
        args.push([name, readArgument(name, text, annotation ?? undefined, "form")]);
      } catch (error) {
        if (error instanceof ArgumentError) return { field: `args.${name}`, reason: error.message };
        throw error;
      }
    }
    const encoded = `{${args.map(([name, value]) => `${JSON.stringify(name)}:${value}`)}}`;
    const env = { now: JSON.parse(now), block_num: height, chain_id: "playground" };
    const common = { signer, chi: Number(chi), env };
    const text =
      called === undefined
        ? stepWith({ op: "deploy", name: contract, code: source, ...common }, "args", encoded)
        : stepWith({ op: "call", contract, function: called, ...common }, "kwargs", encoded);
    return { text, chi: Number(chi), args };
  };
}
