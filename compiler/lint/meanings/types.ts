import { KIND_NAMES, type KindName, type Native } from "../../../runtime-asm/abi/index.js";
import type { StoreKind } from "../../bytecode/types.js";
import { type Call, type Expression, type FunctionDef, quote } from "../../syntax/index.js";

/** Plain data, of one of a few kinds. `Int` stands for ints of any size. */
export interface Value {
  readonly kind: "value";
  readonly kinds: readonly KindName[];
  /** Whether only an annotation says so. A caller may break that, so a test of such a value is never pointless. */
  readonly isDeclared?: boolean;
  /** The literal or display that made it, and the text of a str. A list or a dict may have changed since. */
  readonly origin?: Expression;
  readonly text?: string;
}

export interface Store {
  readonly kind: "store";
  readonly of: StoreKind;
  readonly name: string;
  /** Whether a key without a value reads as something other than None. */
  readonly hasDefault: boolean;
  readonly declaration: Call;
}

/** What other contracts can reach of one. An export whose name has a second meaning has no known definition. */
export interface Surface {
  readonly exports: ReadonlyMap<string, FunctionDef | undefined>;
  readonly stores: ReadonlyMap<string, string>;
}

/** What an expression is certain to be whenever it has a value. Whatever is uncertain has no meaning. */
export type Meaning =
  | Value
  | Store
  | { readonly kind: "event"; readonly fields: ReadonlyMap<string, readonly KindName[] | undefined> | undefined }
  | { readonly kind: "function"; readonly definition: FunctionDef }
  | { readonly kind: "native"; readonly native: Native; readonly owner?: KindName; readonly receiver?: Meaning }
  | { readonly kind: "type" | "library"; readonly of: KindName }
  | { readonly kind: "contract"; readonly name: string; readonly surface: Surface | undefined };

export const NUMBERS: readonly KindName[] = ["Int", "Decimal", "Float", "Bool"];

/** Every kind that a store can hold. */
export const DATA: readonly KindName[] = [
  ...NUMBERS,
  ...(["Str", "Bytes", "ByteArray", "List", "Tuple", "Dict", "Set", "FrozenSet", "Datetime", "Timedelta"] as const),
];

export const valueOfKind = (...kinds: readonly KindName[]): Value => ({ kind: "value", kinds });

/** Whether it is certain to be of one of these kinds. */
export const isAmong = (meaning: Meaning | undefined, kinds: readonly KindName[]): boolean =>
  meaning?.kind === "value" && meaning.kinds.every((kind) => kinds.includes(kind));

/** Whether it is certain to be of none of these kinds. */
export const isOutside = (meaning: Meaning | undefined, kinds: readonly KindName[]): boolean =>
  meaning !== undefined && (meaning.kind !== "value" || !meaning.kinds.some((kind) => kinds.includes(kind)));

export const isHash = (meaning: Meaning | undefined): meaning is Store & { of: "Hash" | "ForeignHash" } =>
  meaning?.kind === "store" && meaning.of.endsWith("Hash");

export const textOf = (meaning: Meaning | undefined): string | undefined =>
  meaning?.kind === "value" ? meaning.text : undefined;

/** For a message: "a str", or "the Variable 'owner'". */
export function phraseFor(meaning: Meaning): string {
  switch (meaning.kind) {
    case "value": {
      const [kind, other] = meaning.kinds;
      if (other) return isAmong(meaning, NUMBERS) ? "a number" : "this value";
      return kind === "None" ? "None" : `${kind === "Int" || kind === "Exception" ? "an" : "a"} ${KIND_NAMES[kind]}`;
    }
    case "store":
      return `the ${meaning.of} ${quote(meaning.name)}`;
    case "event":
      return "an event";
    case "function":
      return `the function ${quote(meaning.definition.name)}`;
    case "native":
      return `the function ${quote(meaning.native.name)}`;
    case "contract":
      return `the contract ${quote(meaning.name)}`;
    default:
      return quote(KIND_NAMES[meaning.of]);
  }
}

export const capitalized = (phrase: string): string => phrase[0].toUpperCase() + phrase.slice(1);

/** How to get a value from something that was written where its value was meant. */
export function howToRead(meaning: Meaning): string | undefined {
  if (meaning.kind === "function" || meaning.kind === "native") return "call it, with parentheses";
  if (meaning.kind !== "store") return undefined;
  return `write ${quote(meaning.name).slice(1, -1)}${meaning.of.endsWith("Hash") ? "[key]" : ".get()"}`;
}
