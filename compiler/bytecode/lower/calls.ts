import type { OperationName } from "../../../gas/index.js";
import type { Native } from "../../../runtime-asm/abi/index.js";
import type * as ast from "../../syntax/index.js";
import { MISSING, str, tuple } from "../constants.js";
import type { Constant, Operand, Register } from "../types.js";
import { argumentsOf, bindStatically } from "./binding.js";
import type { Builder } from "./builder.js";
import { BUILTINS, constructorOf, isBuiltin, memberOf, ownerOf } from "./builtins.js";
import { lowerSequence } from "./displays.js";
import { apply, attribute, lowerAll, lowerExpression } from "./expressions.js";

/** Builtins that are operations of the bytecode when called with this many positional arguments. */
const INTRINSICS: readonly (readonly [builtin: string, count: number, OperationName])[] = [
  ["len", 1, "length"],
  ["min", 2, "minimum"],
  ["max", 2, "maximum"],
];

const FIXED_CALLEES = new Set(["int", "pow"]);

function intrinsicOf(callee: Constant | undefined, { args, keywords }: ast.Call): OperationName | undefined {
  if (keywords.length > 0) return undefined;
  if (args.length === 1 && callee?.kind === "event") return "emitEvent";
  if (args.length === 1 && callee?.kind === "type" && callee.of === "Str") return "toStr";
  return INTRINSICS.find(([name, count]) => args.length === count && isBuiltin(callee, name))?.[2];
}

/** The native that a call is certain to reach, with its receiver if it takes one. */
function nativeOf(builder: Builder, callee: ast.Expression): readonly [Native, ...Constant[]] | undefined {
  const constant = builder.fold(callee);
  if (constant?.kind === "native") return [constant.native];
  const constructs = constant?.kind === "type" && constructorOf(constant.of);
  if (constructs) return [constructs];
  const receiver = callee.kind === "Attribute" ? builder.fold(callee.value) : undefined;
  const owner = receiver && ownerOf(receiver);
  const method = callee.kind === "Attribute" && owner ? memberOf(owner, callee.name) : undefined;
  return receiver && method?.form === "method" ? [method, receiver] : undefined;
}

function lowerNativeCall(builder: Builder, call: ast.Call, target?: Register): Register | undefined {
  const [native, ...receiver] = nativeOf(builder, call.callee) ?? [];
  if (!native || native.rest || native.keywordRest) return undefined;
  const { parameters } = native;
  const names = parameters.map(({ name }) => name);
  const sources = bindStatically(call, { ...native, names, isOptional: (index) => parameters[index].optional });
  if (!sources) return undefined;
  const values = builder.releasing(() => lowerAll(builder, argumentsOf(call)));
  const args = [...receiver, ...sources.map((source) => (source === undefined ? MISSING : values[source]))];
  const into = target ?? builder.temporary();
  builder.line = call.line;
  builder.emit({ op: "native", target: into, native, args });
  return into;
}

function lowerDirectCall(builder: Builder, call: ast.Call, target?: Register): Register | undefined {
  if (call.callee.kind !== "Name" || builder.locals.has(call.callee.name)) return undefined;
  const definition = builder.scope.globals.get(call.callee.name)?.definition;
  if (definition?.kind !== "function" || !definition.direct) return undefined;
  const { defaults } = definition.signature;
  const sources = bindStatically(call, { ...definition.signature, isOptional: (index) => defaults[index] !== MISSING });
  if (!sources) return undefined;
  builder.scope.functionsReachable = true;
  const args = builder.releasing(() => {
    // Fails if the module's body has not reached the `def` yet.
    if (!builder.definitionOf((call.callee as ast.Name).name)) lowerExpression(builder, call.callee);
    const values = lowerAll(builder, argumentsOf(call));
    return sources.map((source, index): Operand => {
      const initial = defaults[index];
      if (source !== undefined || initial.kind !== "global")
        return source === undefined ? (initial as Constant) : values[source];
      const held = builder.temporary();
      builder.emit({ op: "getGlobal", target: held, global: initial.global });
      return held;
    });
  });
  const into = target ?? builder.temporary();
  builder.line = call.line;
  builder.emit({ op: "call", target: into, callee: definition.index, args });
  return into;
}

/** A call's arguments as a tuple and a dict. */
export function lowerSpreadArguments(builder: Builder, call: ast.Call): Operand[] {
  const positional = lowerSequence(builder, call, "Tuple", call.args);
  const keywords = builder.value("buildDict", []);
  for (const { name, value } of call.keywords) {
    builder.releasing(() => {
      let entries = lowerExpression(builder, value);
      if (name !== undefined) {
        const single = builder.value("buildDict", []);
        builder.effect("setItem", [single, str(name), entries]);
        entries = single;
      }
      builder.effect("mergeKeywords", [keywords, entries]);
    });
  }
  return [positional, keywords];
}

/** In Xian a call of `int` or `pow` reaches the builtin even where the contract has given that name a meaning. */
function fixedCallee({ scope, locals }: Builder, callee: ast.Expression): Constant | undefined {
  if (callee.kind !== "Name" || !FIXED_CALLEES.has(callee.name) || !scope.rules.has("separateNames")) return undefined;
  return locals.has(callee.name) || scope.globals.has(callee.name) ? BUILTINS.get(callee.name) : undefined;
}

export function lowerCall(builder: Builder, call: ast.Call, target?: Register): Operand {
  const { callee } = call;
  const fixed = fixedCallee(builder, callee);
  if (fixed) return apply(builder, call, "callSpread", () => [fixed, ...lowerSpreadArguments(builder, call)], target);
  if (call.keywords.some(({ name }) => name === undefined)) {
    const args = (): Operand[] => [lowerExpression(builder, callee), ...lowerSpreadArguments(builder, call)];
    return apply(builder, call, "callSpread", args, target);
  }
  const constant = builder.fold(callee);
  const intrinsic = intrinsicOf(constant, call);
  if (intrinsic) {
    const operands = intrinsic === "emitEvent" ? [callee, ...call.args] : call.args;
    return apply(builder, call, intrinsic, () => lowerAll(builder, operands), target);
  }
  const resolved = lowerDirectCall(builder, call, target) ?? lowerNativeCall(builder, call, target);
  if (resolved !== undefined) return resolved;

  const rest = (): Operand[] => [
    tuple(call.keywords.map(({ name }) => str(name!))),
    ...lowerAll(builder, argumentsOf(call)),
  ];
  if (callee.kind !== "Attribute" || constant) {
    return apply(builder, call, "call", () => [lowerExpression(builder, callee), ...rest()], target);
  }
  const args = (): Operand[] => {
    const receiver = lowerExpression(builder, callee.value);
    builder.line = call.line;
    return [builder.value("findMethod", [receiver, ...attribute(callee.name)]), receiver, ...rest()];
  };
  return apply(builder, call, "callMethod", args, target);
}
