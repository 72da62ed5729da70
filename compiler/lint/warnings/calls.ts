// W012: arguments that do not fit a function of the contract, a builtin, or an export of another contract.
import type { KindName, Native } from "../../../runtime-asm/abi/index.js";
import { constructorOf } from "../../bytecode/lower/builtins.js";
import { isTypechecked } from "../../bytecode/lower/names.js";
import { remedyFor } from "../../spelling.js";
import {
  type Call,
  type Expression,
  type FunctionDef,
  type Keyword,
  type Position,
  quote,
} from "../../syntax/index.js";
import {
  annotatedKinds,
  asDeclared,
  howToRead,
  isOutside,
  type Meanings,
  phraseFor,
  signatureOf,
  textOf,
} from "../meanings/index.js";
import type { Report } from "../report.js";
import { argumentOf } from "../shapes.js";
import { checkExport } from "./members.js";

interface Slot {
  readonly name: string;
  readonly isRequired: boolean;
  /** The kinds that it accepts, and its annotation's name for them. */
  readonly accepts?: { readonly kinds: readonly KindName[]; readonly label: string };
}

/** Prepared once for each function, so that checking a call takes time by its own arguments alone. */
interface Signature {
  readonly name: string;
  readonly positional: readonly Slot[];
  readonly named: ReadonlyMap<string, Slot>;
  readonly required: readonly Slot[];
  readonly rest: boolean;
  readonly keywordRest: boolean;
  /** The remedy for a call of the wrong shape. */
  readonly usage: string;
}

type Arguments = Position & Pick<Call, "args" | "keywords">;

/** An annotation that nothing enforces is held against an argument only if it is far from it. */
const NEAR: Partial<Record<KindName, readonly KindName[]>> = {
  List: ["Tuple"],
  Tuple: ["List"],
  Bytes: ["ByteArray"],
  ByteArray: ["Bytes"],
  Set: ["FrozenSet"],
  FrozenSet: ["Set"],
  Decimal: ["Int", "Float"],
};

function ofNative(native: Native): Signature {
  const { name, parameters, positional, positionalOnly, rest, keywordRest } = asDeclared(native);
  const slots = parameters.map(({ name, optional }) => ({ name, isRequired: !optional }));
  const named = new Map(slots.slice(positionalOnly).map((slot) => [slot.name, slot]));
  const required = slots.filter(({ isRequired }) => isRequired);
  const usage = `call it as ${signatureOf(native)}`;
  return { name, positional: slots.slice(0, positional), named, required, rest, keywordRest, usage };
}

function ofFunction(definition: FunctionDef): Signature {
  const { positional, keywordOnly, restPositional, restKeywords } = definition.parameters;
  const slots = [...positional, ...keywordOnly].map(({ name, annotation, default: initial }): Slot => {
    const exact = annotatedKinds(annotation);
    if (!exact) return { name, isRequired: !initial };
    const near: KindName[] = isTypechecked(definition) ? [] : ["None", ...(NEAR[exact[0]] ?? [])];
    const label = exact.length > 1 ? "a number" : phraseFor({ kind: "value", kinds: exact });
    return { name, isRequired: !initial, accepts: { kinds: [...exact, ...near], label } };
  });
  const shown = slots.slice(0, 8).map(({ name }) => quote(name));
  return {
    name: definition.name,
    positional: slots.slice(0, positional.length),
    named: new Map(slots.map((slot) => [slot.name, slot])),
    required: slots.filter(({ isRequired }) => isRequired),
    rest: restPositional !== undefined,
    keywordRest: restKeywords !== undefined,
    usage: shown.length > 0 ? `it takes ${shown.join(", ")}${slots.length > 8 ? " and more" : ""}` : "pass none",
  };
}

/** The first thing that is wrong with a call. */
function misfit(call: Arguments, signature: Signature, { meaningOf }: Meanings): [Position, string] | undefined {
  const { positional, named, usage } = signature;
  const callee = quote(signature.name);
  if (call.args.length > positional.length && !signature.rest) {
    const most = `${positional.length} positional argument${positional.length === 1 ? "" : "s"}`;
    return [call, `${callee} has room for ${most}, and is given ${call.args.length}; ${usage}`];
  }
  const given = new Map<Slot, Expression>(
    call.args.slice(0, positional.length).map((value, at) => [positional[at], value]),
  );
  for (const keyword of call.keywords) {
    if (keyword.name === undefined) continue;
    const slot = named.get(keyword.name);
    const name = quote(keyword.name);
    if (slot && given.has(slot)) return [keyword, `${callee} is given ${name} twice; remove one of them`];
    if (slot) given.set(slot, keyword.value);
    else if (!signature.keywordRest) {
      return [
        keyword,
        `${callee} takes no keyword ${name}; ${named.size > 0 ? remedyFor(keyword.name, named) : usage}`,
      ];
    }
  }
  const isSpread = call.keywords.some(({ name }) => name === undefined);
  const missing = isSpread ? undefined : signature.required.find((slot) => !given.has(slot));
  if (missing) return [call, `${callee} needs the argument ${quote(missing.name)}; ${usage}`];
  for (const [{ name, accepts }, value] of given) {
    const meaning = meaningOf(value);
    if (!meaning || !accepts || !isOutside(meaning, accepts.kinds)) continue;
    if (meaning.kind === "store" && accepts.kinds[0] === meaning.of) continue;
    const remedy = howToRead(meaning) ?? "convert it, or correct the annotation";
    return [value, `${callee} takes ${accepts.label} as ${quote(name)}, and is given ${phraseFor(meaning)}; ${remedy}`];
  }
  return undefined;
}

/** `importlib.call("con_bank", "pay", {"amount": 1})` as the call that it makes. */
function dynamicCall(call: Call, meanings: Meanings, report: Report): [Arguments, FunctionDef] | undefined {
  const { meaningOf, contractNamed } = meanings;
  const [target, name, kwargs] = ["contract", "function", "kwargs"].map((keyword, at) => argumentOf(call, at, keyword));
  const [contractName, exported] = [textOf(meaningOf(target)), textOf(meaningOf(name))];
  const contract = contractName === undefined ? meaningOf(target) : contractNamed(contractName);
  checkExport(contract, exported, name ?? call, report);
  const definition = contract?.kind === "contract" ? contract.surface?.exports.get(exported ?? "") : undefined;
  if (!definition || (kwargs && kwargs.kind !== "Dict") || call.keywords.some((each) => !each.name)) return undefined;
  const keywords = (kwargs?.entries ?? []).map(({ key, value }): Keyword => {
    const { line, column } = key ?? value;
    return { line, column, name: textOf(meaningOf(key)), value };
  });
  return [{ line: call.line, column: call.column, args: [], keywords }, definition];
}

export function checkCalls(meanings: Meanings, report: Report): void {
  const signatures = new Map<Native | FunctionDef, Signature>();
  const check = (call: Arguments, callee: Native | FunctionDef | undefined): void => {
    if (!callee) return;
    if (!signatures.has(callee)) signatures.set(callee, "form" in callee ? ofNative(callee) : ofFunction(callee));
    const fault = misfit(call, signatures.get(callee)!, meanings);
    if (fault) report("W012", ...fault);
  };
  for (const { node } of meanings.sites) {
    if (node.kind !== "Call") continue;
    const callee = meanings.meaningOf(node.callee);
    if (callee?.kind === "type") check(node, constructorOf(callee.of));
    if (callee?.kind === "function") check(node, callee.definition);
    if (callee?.kind !== "native") continue;
    check(node, callee.native);
    const made = callee.owner === "Importlib" && callee.native.name === "call" && dynamicCall(node, meanings, report);
    if (made) check(...made);
  }
}
