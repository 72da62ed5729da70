// Invariant tests: random calls by several signers, with a test's own conditions checked after each.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Arbitrary } from "fast-check";
import { describe, remedyFor } from "../../compiler/index.js";
import { type Arguments, decodeValue, encodeValue, type Receipt, type ValueInput } from "../../vm/index.js";
import { printableLine, summaryOf } from "../traceback.js";
import { argumentArbitraries, type FastCheck, harvest } from "./arbitraries.js";
import type { TestChain } from "./chain.js";
import { type Ledger, refuseUnknown, setStep } from "./ledger.js";
import { type Span, secondsOf } from "./span.js";

export interface InvariantOptions {
  /** The contracts whose exports are called. */
  readonly contracts: readonly { readonly name: string }[];
  /** By name. Each holds unless it throws or gives false. */
  readonly invariants: Readonly<Record<string, () => unknown>>;
  /** By default the chain's signer, `ann` and `bea`. */
  readonly signers?: readonly string[];
  /** By `function` or `contract.function`: arbitraries for some of its arguments, or false never to call it. */
  readonly functions?: Readonly<Record<string, false | Readonly<Record<string, Arbitrary<ValueInput | undefined>>>>>;
  /** The most time that passes before a call. With it, each call is in a new block. */
  readonly advance?: Omit<Span, "blocks">;
  /** How many sequences to try (100), and the most calls in each (20). */
  readonly runs?: number;
  readonly depth?: number;
  readonly seed?: number;
  /** Where to write the script of a failure. By default it goes to a temporary folder. */
  readonly script?: string;
}

const OPTIONS = ["contracts", "invariants", "signers", "functions", "advance", "runs", "depth", "seed", "script"];
/** Unless the chain has a limit of its own. A random argument is often a loop's bound. */
const CHI = 20_000;

/** How the calls of each `contract.function` ended. One that never succeeds has not been tested. */
export type InvariantReport = Record<string, { succeeded: number; failed: number }>;

export interface RandomCall {
  readonly contract: string;
  readonly function: string;
  readonly kwargs: Arguments;
  readonly signer: string;
  /** The time that passed before it. */
  readonly seconds: number;
}

/** An invariant does not hold after `calls`, which no shorter or plainer sequence that was tried breaks. */
export class InvariantError extends Error {
  override readonly name = "InvariantError";

  constructor(
    message: string,
    readonly calls: readonly RandomCall[],
    /** The file for `kiln replay`. */
    readonly script: string,
    cause: unknown,
  ) {
    super(message, { cause });
  }
}

interface Breach {
  readonly name: string;
  readonly cause?: unknown;
}

function findBreach(invariants: InvariantOptions["invariants"]): Breach | undefined {
  for (const [name, invariant] of Object.entries(invariants)) {
    let outcome: unknown;
    try {
      outcome = invariant();
    } catch (cause) {
      return { name, cause };
    }
    if (outcome instanceof Promise) throw new TypeError(`The invariant ${JSON.stringify(name)} must not be async`);
    if (outcome === false) return { name };
  }
  return undefined;
}

function callArbitrary(
  fc: FastCheck,
  chain: TestChain,
  ledger: Ledger,
  options: InvariantOptions,
): Arbitrary<RandomCall> {
  const { contracts, signers = [...new Set([ledger.defaults.signer!, "ann", "bea"])], functions = {} } = options;
  if (signers.length === 0) throw new TypeError("An invariant test needs at least one signer");
  const sources = contracts.map(({ name }) => {
    const source = ledger.sourceOf(name)?.source;
    if (source === undefined) throw new TypeError(`There is no contract ${JSON.stringify(name)}`);
    return source;
  });
  const stored = ledger.known().filter(([key]) => !key.includes(".__"));
  const values = stored.flatMap(([key, text]) => [...key.split(":").slice(1), decodeValue(text)]);
  const accounts = [...signers, ...contracts.map(({ name }) => name)];
  const argumentsOf = argumentArbitraries(fc, { accounts, now: chain.now, ...harvest(sources, values) });

  const exports = contracts.flatMap(({ name: contract }, index) =>
    describe(sources[index], { rules: ledger.rules }).functions.map((signature) => ({ contract, signature })),
  );
  const names = new Set(
    exports.flatMap(({ contract, signature }) => [signature.name, `${contract}.${signature.name}`]),
  );
  const unknown = Object.keys(functions).find((name) => !names.has(name));
  if (unknown) throw new TypeError(`No contract exports ${JSON.stringify(unknown)}; ${remedyFor(unknown, names)}`);
  const settings = new Map(Object.entries(functions));
  const calls = exports.flatMap(({ contract, signature }) => {
    const given = settings.get(`${contract}.${signature.name}`) ?? settings.get(signature.name);
    if (given === false) return [];
    const kwargs = argumentsOf(signature, given);
    return fc.record({ contract: fc.constant(contract), function: fc.constant(signature.name), kwargs });
  });
  if (calls.length === 0) throw new TypeError("An invariant test needs at least one export to call");
  const pause = fc.oneof(
    { withCrossShrink: true },
    fc.constant(0),
    fc.integer({ min: 0, max: Math.round(secondsOf(options.advance ?? {})) }),
  );
  return fc
    .tuple(fc.oneof(...calls), fc.constantFrom(...signers), pause)
    .map(([call, signer, seconds]) => ({ ...call, signer, seconds }));
}

function describeCall(
  { contract, function: name, kwargs, signer, seconds }: RandomCall,
  failure: string | undefined,
): string {
  const given = Object.entries(kwargs).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${encodeValue(value)}`,
  );
  const call = `${seconds > 0 ? `${seconds} s later, ` : ""}${signer}: ${contract}.${name}(${given.join(", ")})`;
  return printableLine(`  ${call}${failure ? `, which fails with ${failure}` : ""}`);
}

export function checkInvariants(chain: TestChain, ledger: Ledger, options: InvariantOptions): InvariantReport {
  refuseUnknown(Object.keys(options), OPTIONS);
  const { invariants, runs = 100, depth = 20, seed } = options;
  if (Object.keys(invariants ?? {}).length === 0) throw new TypeError("An invariant test needs at least one invariant");
  const fc: FastCheck = createRequire(import.meta.url)("fast-check");
  const start = chain.snapshot();
  const report: InvariantReport = {};

  /** Runs calls from the start, up to the first breach. `around` wraps each transaction. */
  function play(
    calls: readonly RandomCall[],
    around = (send: () => Receipt, _call: RandomCall): Receipt => send(),
  ): Breach | undefined {
    chain.restore(start);
    let breach = findBreach(invariants);
    for (const call of calls) {
      if (breach) break;
      if (options.advance) chain.advance({ seconds: call.seconds });
      const { contract, function: name, kwargs, signer } = call;
      const request = ledger.complete(
        { contract, function: name, kwargs },
        { signer, chi: ledger.defaults.chi ?? CHI },
      );
      const receipt = around(() => ledger.send(request), call);
      report[`${contract}.${name}`] ??= { succeeded: 0, failed: 0 };
      report[`${contract}.${name}`][receipt.status === 0 ? "succeeded" : "failed"]++;
      breach = findBreach(invariants);
    }
    return breach;
  }

  /** Plays the calls once more, to write down what the engine was given. */
  function failure(calls: readonly RandomCall[], usedSeed: number): InvariantError {
    const [steps, lines] = [[] as string[], [] as string[]];
    const breach = play(calls, (send, call) => {
      const receipt = ledger.recording(steps, send);
      lines.push(describeCall(call, receipt.status === 1 ? summaryOf(receipt) : undefined));
      return receipt;
    });
    if (!breach)
      throw new Error(
        "An invariant broke once, and held when the same calls ran again. It must depend on the chain alone",
      );
    chain.restore(start);
    const state = ledger.known().map(([key, text]) => setStep(key, text));
    const script = options.script ?? join(mkdtempSync(join(tmpdir(), "kiln-invariant-")), "failure.jsonl");
    mkdirSync(dirname(script), { recursive: true });
    writeFileSync(script, [...state, ...steps, ""].join("\n"));
    const message = [
      `The invariant ${JSON.stringify(breach.name)} does not hold ${lines.length > 0 ? "after:" : "at the start"}`,
      ...lines,
      ...(breach.cause instanceof Error ? [breach.cause.message] : []),
      `The seed is ${usedSeed}. To run these calls: kiln replay ${JSON.stringify(script)} --rules ${ledger.rules}`,
    ];
    return new InvariantError(message.join("\n"), calls.slice(0, lines.length), script, breach.cause);
  }

  try {
    const sequences = fc.array(callArbitrary(fc, chain, ledger, options), { maxLength: depth, size: "max" });
    const outcome = fc.check(
      fc.property(sequences, (calls) => !play(calls)),
      { numRuns: runs, ...(seed === undefined ? {} : { seed }) },
    );
    if (outcome.counterexample) throw failure(outcome.counterexample[0], outcome.seed);
    if (Object.values(report).every(({ succeeded }) => succeeded === 0)) {
      throw new Error(
        "No random call succeeded, so nothing was tested. Give `signers`, or arbitraries under `functions`",
      );
    }
    return report;
  } finally {
    chain.restore(start);
  }
}
