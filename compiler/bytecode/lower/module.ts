import type { Rules } from "../../../gas/index.js";
import { DIRECT_PARAMETERS } from "../../../runtime-asm/abi/index.js";
import { calleeOf, privateNames } from "../../lint/shapes.js";
import type * as ast from "../../syntax/index.js";
import { immediate, MISSING, str } from "../constants.js";
import type { Probe } from "../probes.js";
import type { BytecodeFunction, BytecodeModule, Default, Operand, Signature } from "../types.js";
import { lowerAnnotation } from "./annotations.js";
import { lowerAssigned } from "./assignments.js";
import { Builder } from "./builder.js";
import { storeDeclaration } from "./declarations.js";
import { lowerExpression } from "./expressions.js";
import { boundNames, isTypechecked, parametersOf, roleOf } from "./names.js";
import { findRivals, forwarder, NO_RIVALS } from "./rivals.js";
import { ModuleScope } from "./scope.js";
import { lowerStatements, markStatement } from "./statements.js";
import { storeName } from "./variables.js";

/** A constant that is defined before any function can run needs no global at all. */
function defineValue(body: Builder, name: string, value: Operand): void {
  const isConstant = typeof value !== "number";
  const global = body.scope.define(name, isConstant ? { kind: "constant", value } : { kind: "value" });
  if (!isConstant || !global?.settled) storeName(body, name, value);
}

function defineFunction(body: Builder, definition: ast.FunctionDef, index: number, binds: boolean): Signature {
  const { positional, keywordOnly, restPositional, restKeywords } = definition.parameters;
  const named = [...positional, ...keywordOnly];
  const defaults = named.map((parameter): Default => {
    const source = parameter.default ? body.releasing(() => lowerExpression(body, parameter.default!)) : MISSING;
    if (typeof source !== "number") return source;
    const global = body.scope.slots++;
    body.emit({ op: "setGlobal", global, source });
    return { kind: "global", global };
  });
  const signature: Signature = {
    names: named.map(({ name }) => name),
    positional: positional.length,
    defaults,
    rest: restPositional !== undefined,
    keywordRest: restKeywords !== undefined,
  };
  const role = roleOf(definition);
  if (role !== "constructor" && binds) {
    // An export may change `ctx` and check types, which the runtime's call does.
    const direct = role === "private" && !restPositional && !restKeywords && named.length <= DIRECT_PARAMETERS;
    const global = body.scope.define(definition.name, { kind: "function", index, signature, direct });
    if (!global?.settled) storeName(body, definition.name, body.value("makeFunction", [immediate(index)]));
  }
  return signature;
}

function lowerFunction(scope: ModuleScope, definition: ast.FunctionDef, signature: Signature): BytecodeFunction {
  const builder = new Builder(scope, false, definition.line);
  const parameters = parametersOf(definition);
  for (const { name } of parameters) {
    const register = builder.temporary();
    builder.markBound(register);
    if (!scope.privateNames.has(name)) builder.locals.set(name, register);
  }
  boundNames(definition.body, (name) => {
    if (!builder.locals.has(name)) builder.locals.set(name, builder.temporary());
  });
  builder.prober?.mark("function", definition, definition.name);
  lowerStatements(builder, definition.body);
  const annotations = [...parameters.map(({ annotation }) => annotation), definition.returns].map(lowerAnnotation);
  return {
    ...builder.finish(parameters.length),
    name: definition.name,
    role: roleOf(definition),
    signature,
    annotations: isTypechecked(definition) ? annotations : undefined,
    hints: annotations.slice(0, -1),
  };
}

/**
 * Lowers a module that the linter has passed. The body goes first, so that functions know what it defines. Given a list
 * of `probes`, it fills that, and each routine has its `edges`.
 */
export function lower(module: ast.Module, rules: Rules, probes?: Probe[]): BytecodeModule {
  const scope = new ModuleScope(privateNames(module), rules, probes);
  const { yielding, replaced, lost } = rules.has("separateNames") ? findRivals(module, scope.privateNames) : NO_RIVALS;
  boundNames(module.body, (name) => scope.bind(name));
  for (const rival of yielding) scope.globals.get(("alias" in rival && rival.alias) || rival.name)!.bindings--;
  const definitions = module.body.filter((statement) => statement.kind === "FunctionDef");
  for (const { name } of definitions) scope.functionNames.add(name);

  const body = new Builder(scope, true, 1);
  const signatures: Signature[] = [];
  const stores: BytecodeModule["stores"][number][] = [];
  const eventNames: string[] = [];
  const lowerTopLevel = (statement: ast.Statement): void => {
    body.line = statement.line;
    if (statement.kind === "FunctionDef") {
      signatures.push(defineFunction(body, statement, signatures.length, !yielding.has(statement)));
    } else if (statement.kind === "Import") {
      markStatement(body, statement);
      for (const imported of statement.names) {
        body.releasing(() => {
          const value = body.value("importModule", [str(imported.name)]);
          if (!yielding.has(imported)) defineValue(body, imported.alias ?? imported.name, value);
        });
      }
    } else if (statement.kind === "Assign" && statement.targets.length === 1 && statement.targets[0].kind === "Name") {
      markStatement(body, statement);
      const store = storeDeclaration(statement, body.fold);
      if (store && !lost.has(store.name)) stores.push({ name: store.name, of: store.of });
      const { name } = statement.targets[0];
      if (calleeOf(statement.value) === "LogEvent" && !lost.has(name)) eventNames.push(name);
      defineValue(body, name, lowerAssigned(body, statement));
    } else {
      lowerStatements(body, [statement]);
    }
  };
  for (const statement of module.body) body.releasing(() => lowerTopLevel(statement));

  const functions = definitions.map((definition, index) => lowerFunction(scope, definition, signatures[index]));
  for (const definition of replaced) functions.push(forwarder(scope, definition));
  const events = [...scope.globals.values()].flatMap(({ definition }) =>
    definition?.kind === "constant" && definition.value.kind === "event" ? [definition.value] : [],
  );
  return {
    rules,
    usesZk: scope.usesZk,
    globals: scope.slots,
    functions,
    body: body.finish(0),
    stores,
    eventNames,
    events: [...new Set(events)],
  };
}
