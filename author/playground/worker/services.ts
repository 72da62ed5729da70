// What the page may ask of a worker. It starts two: one runs transactions, and the other stays free for the editor.
import type { Diagnostic, MarkupContent, Position } from "vscode-languageserver";
import {
  type ContractAbi,
  contractNameFor,
  expandTabs,
  markedEncoding,
  sourceSizeFault,
  tokenize,
} from "../../../compiler/index.js";
import { SUBMISSION_SOURCE } from "../../../vm/index.js";
import { exampleOf } from "../../arguments.js";
import { CURRENCY_SOURCE } from "../../currency.js";
import { diagnosticsOf, hoverOf } from "../../editor/analysis.js";
import type { Contract, Transaction } from "../work.js";
import { listingAt } from "./listings.js";
import type { Outcome, Rows } from "./outcomes.js";
import { type Inspection, Runner } from "./runner.js";
import { abiOf, stepMaker, type Unsent } from "./steps.js";

export interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined if the source does not compile. */
  readonly abi?: ContractAbi;
  /** How to write a value, for each annotation in the ABI. */
  readonly examples: ReadonlyMap<string | null, string | undefined>;
}

const SUPPLIED: readonly Contract[] = [
  { name: "submission", source: SUBMISSION_SOURCE },
  { name: "currency", source: CURRENCY_SOURCE },
];

let starting: Promise<Runner> | undefined;
const runner = (): Promise<Runner> => (starting ??= Runner.start());

export const services = {
  analyse(source: string, contracts: readonly Contract[]): Analysis {
    const findContract = (wanted: string): string | undefined =>
      [...contracts, ...SUPPLIED].find(({ name }) => name === wanted)?.source;
    const abi = abiOf(source);
    const parameters = [abi?.constructor, ...(abi?.functions ?? [])].flatMap((each) => each?.parameters ?? []);
    const examples = new Map(parameters.map(({ annotation }) => [annotation, exampleOf(annotation ?? "", "form")]));
    return { diagnostics: diagnosticsOf(source, { findContract }), abi, examples };
  },

  /** The signature and the price of the builtin at a position. */
  hover: (source: string, position: Position): string | undefined =>
    (hoverOf(source, position)?.contents as MarkupContent | undefined)?.value.replace(/^```.*\n|\n```$/g, ""),

  listingAt,

  check(contracts: readonly Contract[], sent: Transaction): Unsent | undefined {
    const step = stepMaker(contracts)(sent, 0);
    return "reason" in step ? step : undefined;
  },

  /** A file's text, and the name for its contract. */
  decode(fileName: string, bytes: Uint8Array): Contract {
    const encoding = markedEncoding(bytes) ?? "UTF-8";
    const name = contractNameFor(fileName.replace(/\.py$/i, ""));
    try {
      const source = new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
      if (!source.includes("\0"))
        return { name, source: sourceSizeFault(source) ? source : expandTabs(source, tokenize) };
    } catch {}
    throw new Error("It is not text in UTF-8 or UTF-16. Save it as UTF-8");
  },

  run: async (contracts: readonly Contract[], transactions: readonly Transaction[]): Promise<Outcome[]> =>
    (await runner()).run(contracts, transactions),
  state: async (filter: string): Promise<Rows> => (await runner()).state(filter),
  inspect: async (index: number): Promise<Inspection> => (await runner()).inspect(index),
};

export type Services = typeof services;
