// Stores, events and interface items in their usual forms become constants. The runtime builds any other form, and
// raises the errors.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import { EVENT_TYPES, MOST_INDEXED, STORE_PARAMETERS } from "../../lint/names.js";
import type * as ast from "../../syntax/index.js";
import { NONE, tuple } from "../constants.js";
import type { Constant, EventField, StoreKind } from "../types.js";
import { namedArguments } from "./binding.js";
import { isBuiltin } from "./builtins.js";
import type { Fold } from "./fold.js";

/** A short ASCII name. The runtime copies names into what it builds, so longer ones must be paid for. */
function nameOf(constant: Constant | undefined): string | undefined {
  if (constant?.kind !== "str" || constant.codePoints.length > 64) return undefined;
  const name = String.fromCodePoint(...constant.codePoints);
  return /^[!-~]+$/.test(name) ? name : undefined;
}

export interface StoreDeclaration {
  readonly of: StoreKind;
  readonly name: string;
  readonly call: ast.Call;
}

/** A store takes its name from the variable that its constructor's call is assigned to. */
export function storeDeclaration({ targets: [target], value }: ast.Assign, fold: Fold): StoreDeclaration | undefined {
  if (target.kind !== "Name" || value.kind !== "Call" || value.callee.kind !== "Name") return undefined;
  const callee = Object.hasOwn(STORE_PARAMETERS, value.callee.name) ? fold(value.callee) : undefined;
  if (callee?.kind !== "type" || callee.of !== value.callee.name) return undefined;
  return { of: callee.of as StoreKind, name: target.name, call: value };
}

export function foldStore({ of, name, call }: StoreDeclaration, fold: Fold): Constant | undefined {
  const foreign = of.startsWith("Foreign");
  const args = namedArguments(call, STORE_PARAMETERS[of], { required: foreign ? 2 : 0, positional: 0 });
  const values = args?.map((argument) => (argument ? fold(argument) : NONE));
  if (!values || name.length > 64 || values.some((value) => !value || value.kind === "store")) return undefined;
  const [first = NONE, second = NONE] = values;
  if (!foreign) {
    return second === NONE || second.kind === "type"
      ? { kind: "store", of, name, default: first, type: second }
      : undefined;
  }
  const [contract, foreignName] = [nameOf(first), nameOf(second)];
  return contract && foreignName
    ? { kind: "store", of, contract, name: foreignName, default: NONE, type: NONE }
    : undefined;
}

function eventTypes(constants: readonly (Constant | undefined)[]): KindName[] | undefined {
  const items = constants.length === 1 && constants[0]?.kind === "tuple" ? constants[0].items : constants;
  if (items.length === 0 || items.length > EVENT_TYPES.length) return undefined;
  const types = items.flatMap((item) => (item?.kind === "type" && EVENT_TYPES.includes(item.of) ? [item.of] : []));
  return types.length === items.length ? types : undefined;
}

/** The entries of a dict display whose keys are distinct names. */
function entriesOf(expression: ast.Expression | undefined, fold: Fold): Map<string, ast.Expression> | undefined {
  if (expression?.kind !== "Dict") return undefined;
  const entries = new Map<string, ast.Expression>();
  for (const { key, value } of expression.entries) {
    const name = key && nameOf(fold(key));
    if (!name || entries.has(name)) return undefined;
    entries.set(name, value);
  }
  return entries;
}

function foldField(name: string, schema: ast.Expression, fold: Fold): EventField | undefined {
  let [specs, indexed] = [[schema], false];
  const entries = entriesOf(schema, fold);
  if (entries) {
    const flag = entries.has("idx") ? fold(entries.get("idx")!) : undefined;
    if (!entries.has("type") || entries.size !== (flag?.kind === "bool" ? 2 : 1)) return undefined;
    [specs, indexed] = [[entries.get("type")!], flag?.kind === "bool" && flag.value];
  } else if (schema.kind === "Call" && isBuiltin(fold(schema.callee), "indexed") && schema.keywords.length === 0) {
    [specs, indexed] = [schema.args, true];
  }
  const types = eventTypes(specs.map(fold));
  return types && { name, types, indexed };
}

function foldEvent(call: ast.Call, fold: Fold): Constant | undefined {
  const [event, params] = namedArguments(call, ["event", "params"], { required: 2 }) ?? [];
  const name = event && nameOf(fold(event));
  const entries = [...(entriesOf(params, fold) ?? [])];
  const fields = entries.flatMap(([field, schema]) => foldField(field, schema, fold) ?? []);
  const valid = fields.length > 0 && fields.length === entries.length;
  return name && valid && fields.filter(({ indexed }) => indexed).length <= MOST_INDEXED
    ? { kind: "event", name, fields }
    : undefined;
}

export function foldDeclaration(call: ast.Call, fold: Fold): Constant | undefined {
  const callee = fold(call.callee);
  if (callee?.kind !== "type") return undefined;
  if (callee.of === "Event") return foldEvent(call, fold);
  if (callee.of !== "InterfaceFunc" && callee.of !== "InterfaceVar") return undefined;
  const isFunc = callee.of === "InterfaceFunc";
  const [first, second] = namedArguments(call, ["name", isFunc ? "args" : "t"], { required: isFunc ? 1 : 2 }) ?? [];
  const name = first && nameOf(fold(first));
  const detail = second ? fold(second) : tuple([]);
  if (!name || !detail) return undefined;
  const fits = isFunc
    ? detail.kind === "tuple" && detail.items.length <= 64 && detail.items.every(({ kind }) => kind === "str")
    : detail.kind === "type" && Object.hasOwn(STORE_PARAMETERS, detail.of);
  return fits ? { kind: isFunc ? "interfaceFunc" : "interfaceVar", name, detail } : undefined;
}
