// Builds the tree of a transaction's calls. What would pass a limit is counted in an `omitted` entry, with its gas, so
// the tree adds up however much is left out. The calls that a failure passed through are always kept.
import type { BytecodeFunction, Routine } from "../../compiler/index.js";
import {
  type JsonObject,
  type Memory,
  parseJson,
  type Runtime,
  type RuntimeExports,
  writeJson,
} from "../../vm/index.js";
import { gasLeft, type Observer } from "../../vm/interpreter/index.js";
import { clipped, drainJournal, type Note, nameOfModule, nameOfRoutine, previewOf } from "./values.js";

const MOST_ENTRIES = 2000;
const MOST_ENTRIES_OF_A_CALL = 200;
/** A call's arguments, or an event's fields, stop after the one that passes this many characters. */
const MOST_FIELD_CHARACTERS = 1000;

type Fields = Readonly<Record<string, string>>;

/** The root is `<transaction>`, with no contract. `<module>` is a contract's top level. */
export interface TracedCall {
  readonly kind: "call";
  readonly contract: string;
  readonly function: string;
  /** In every entry, this is the line of the enclosing call at which it happened. */
  readonly line: number;
  /** These and the result are in Python's notation, as they were when the call began and ended. */
  readonly arguments: Fields;
  readonly result?: string;
  /** In place of a result, the line at which the transaction failed. */
  readonly failedAt?: number;
  /** `ownGas` and the `gas` of the entries add up to this. The root's is the receipt's. */
  readonly gas: number;
  readonly ownGas: number;
  readonly entries: readonly TraceEntry[];
}

interface Omitted {
  readonly kind: "omitted";
  calls: number;
  /** Reads, writes and events. */
  accesses: number;
  gas: number;
}

/** The values of reads, writes and events are encoded, as in a receipt. */
export type TraceEntry =
  | TracedCall
  | { readonly kind: "read" | "write"; readonly line: number; readonly key: string; readonly value: string | null }
  | { readonly kind: "event"; readonly line: number; readonly name: string; readonly fields: Fields }
  | Readonly<Omitted>;

interface Frame {
  readonly head: Pick<TracedCall, "contract" | "function" | "line" | "arguments">;
  readonly routine?: Routine;
  readonly spentBefore: number;
  readonly isKept: boolean;
  readonly entries: TraceEntry[];
  readonly omitted: Omitted;
  /** The line that is running. */
  line: number;
}

function fieldsOf<Item>(items: readonly (readonly [string, Item])[], show: (item: Item) => string): Fields {
  const shown: [string, string][] = [];
  let size = 0;
  for (const [name, item] of items) {
    if (size > MOST_FIELD_CHARACTERS)
      return Object.fromEntries([...shown, ["…", `${items.length - shown.length} more`]]);
    const field: [string, string] = [clipped(name), show(item)];
    size += field[0].length + field[1].length;
    shown.push(field);
  }
  return Object.fromEntries(shown);
}

function parametersOf(routine: Routine): string[] {
  const { names = [], rest, keywordRest } = (routine as Partial<BytecodeFunction>).signature ?? {};
  return [...names, ...(rest ? ["*args"] : []), ...(keywordRest ? ["**kwargs"] : [])];
}

function entryOf({ kind, key, text }: Note, line: number): TraceEntry {
  if (kind !== "event") return { kind, line, key, value: text };
  const event = parseJson(text!, { stored: true }) as JsonObject;
  const data = ["data_indexed", "data"].flatMap((part) => [...(event.get(part) as JsonObject)]);
  const fields = fieldsOf(data, (value) => clipped(writeJson(value)));
  return { kind, line, name: clipped(event.get("event") as string), fields };
}

const newFrame = (head: Frame["head"], spentBefore: number, isKept: boolean, routine?: Routine): Frame => ({
  head,
  routine,
  spentBefore,
  isKept,
  entries: [],
  omitted: { kind: "omitted", calls: 0, accesses: 0, gas: 0 },
  line: routine?.line ?? 0,
});

/** `last` is the call in which the transaction failed. */
function close(
  frame: Frame,
  spent: number,
  ending: Pick<TracedCall, "result" | "failedAt">,
  last?: TracedCall,
): TracedCall {
  const { head, entries, omitted } = frame;
  if (omitted.calls + omitted.accesses > 0) entries.push(omitted);
  if (last) entries.push(last);
  const gas = spent - frame.spentBefore;
  const ownGas = entries.reduce((left, entry) => left - ("gas" in entry ? entry.gas : 0), gas);
  return { kind: "call", ...head, ...ending, gas, ownGas, entries };
}

export class Tracer implements Observer {
  readonly #stack = [newFrame({ contract: "", function: "<transaction>", line: 0, arguments: {} }, 0, true)];
  #runtime!: Runtime;
  #journal: number | undefined;
  #room = MOST_ENTRIES;

  /** `limit` is the transaction's, in gas. */
  constructor(private readonly limit: number) {}

  enter(routine: Routine, module: number, memory: Memory, registers: readonly bigint[], exports: RuntimeExports): void {
    this.#runtime = { exports, memory };
    this.#journal ??= exports.keepJournal() as number;
    this.#drain();
    const given = parametersOf(routine).map((name, index) => [name, registers[index]] as const);
    const head = {
      contract: clipped(nameOfModule(memory, module)),
      function: clipped(nameOfRoutine(routine)),
      line: this.#running.line,
      arguments: fieldsOf(given, (value) => previewOf(this.#runtime, value)),
    };
    this.#stack.push(newFrame(head, this.#spent, this.#takeRoom(), routine));
  }

  step(index: number): void {
    this.#drain();
    const frame = this.#running;
    frame.line = frame.routine!.code[index].line;
  }

  leave(value: bigint): void {
    const frame = this.#stack.pop()!;
    const { entries, omitted } = this.#running;
    if (frame.isKept) {
      const isBody = frame.head.function === "<module>";
      entries.push(close(frame, this.#spent, isBody ? {} : { result: previewOf(this.#runtime, value) }));
      return;
    }
    omitted.calls += 1 + frame.omitted.calls;
    omitted.accesses += frame.omitted.accesses;
    omitted.gas += this.#spent - frame.spentBefore;
  }

  /** The calls that are still open are those that failed. They share the gas of the failure's message. */
  finish(gas: number): TracedCall {
    this.#drain();
    const [root, ...open] = this.#stack;
    const failed = open.reduceRight<TracedCall | undefined>(
      (last, frame) => close(frame, gas, { failedAt: frame.line }, last),
      undefined,
    );
    return close(root, gas, {}, failed);
  }

  get #running(): Frame {
    return this.#stack.at(-1)!;
  }

  get #spent(): number {
    return this.limit - gasLeft(this.#runtime.memory);
  }

  /** Once a call has omitted an entry, it omits all that follow, so that those which are kept have no gap. */
  #takeRoom(): boolean {
    const { isKept, entries, omitted } = this.#running;
    return isKept && entries.length < MOST_ENTRIES_OF_A_CALL && omitted.accesses === 0 && this.#room-- > 0;
  }

  #drain(): void {
    if (this.#journal === undefined || this.#runtime.memory.word(this.#journal) === 0) return;
    const { entries, omitted, line } = this.#running;
    const lost = drainJournal(this.#runtime.memory, this.#journal, (note) => {
      // The engine reads these for every contract that is called.
      if (note.kind === "read" && /^[^.]*\.__(owner|source)__$/.test(note.key)) return;
      if (this.#takeRoom()) entries.push(entryOf(note, line));
      else omitted.accesses++;
    });
    omitted.accesses += lost;
  }
}
