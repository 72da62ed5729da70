import type * as ast from "../../syntax/index.js";

export interface Shape {
  readonly names: readonly string[];
  readonly positionalOnly?: number;
  readonly positional: number;
  readonly isOptional: (index: number) => boolean;
}

/**
 * For each parameter, the index of its argument (positional ones first, then keywords), or undefined if it takes its
 * default. A call that does not fit gives undefined and is left to the runtime, which raises the error.
 */
export function bindStatically(call: ast.Call, shape: Shape): (number | undefined)[] | undefined {
  if (call.args.length > shape.positional) return undefined;
  const sources = shape.names.map((_, index) => (index < call.args.length ? index : undefined));
  for (const [index, { name }] of call.keywords.entries()) {
    const parameter = name === undefined ? -1 : shape.names.indexOf(name);
    if (parameter < (shape.positionalOnly ?? 0) || sources[parameter] !== undefined) return undefined;
    sources[parameter] = call.args.length + index;
  }
  return sources.every((source, index) => source !== undefined || shape.isOptional(index)) ? sources : undefined;
}

export const argumentsOf = (call: ast.Call): ast.Expression[] => [
  ...call.args,
  ...call.keywords.map(({ value }) => value),
];

/** The argument for each of a few named parameters, of which the first `required` must be given. */
export function namedArguments(
  call: ast.Call,
  names: readonly string[],
  { required, positional = names.length }: { required: number; positional?: number },
): (ast.Expression | undefined)[] | undefined {
  const args = argumentsOf(call);
  const sources = bindStatically(call, { names, positional, isOptional: (index) => index >= required });
  return sources?.map((source) => (source === undefined ? undefined : args[source]));
}
