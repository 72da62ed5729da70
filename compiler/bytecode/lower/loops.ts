import type * as ast from "../../syntax/index.js";
import { int } from "../constants.js";
import type { Label, Operand, Register } from "../types.js";
import { assign } from "./assignments.js";
import type { Builder } from "./builder.js";
import { isBuiltin } from "./builtins.js";
import { apply, lowerAll, lowerExpression } from "./expressions.js";

/** A loop over `range(...)` needs no object: it counts down while it adds the step. */
export type Iteration = { readonly line: number } & (
  | { readonly kind: "range"; readonly counter: Register; readonly current: Register; readonly step: Operand }
  | { readonly kind: "iterator"; readonly iterator: Register }
);

export function prepareIteration(builder: Builder, iterable: ast.Expression): Iteration {
  const { line } = iterable;
  const isRange = iterable.kind === "Call" && isBuiltin(builder.fold(iterable.callee), "range");
  if (!isRange || iterable.keywords.length > 0 || iterable.args.length < 1 || iterable.args.length > 3) {
    const iterator = apply(builder, iterable, "iterate", () => [lowerExpression(builder, iterable)]);
    return { kind: "iterator", line, iterator };
  }
  const args = lowerAll(builder, iterable.args);
  const [start, stop, step = int(1)] = args.length === 1 ? [int(0), args[0]] : args;
  builder.line = line;
  const counter = builder.value("rangeCount", [start, stop, step]);
  const asInt = (operand: Operand): Operand =>
    typeof operand !== "number" && operand.kind === "int" ? operand : builder.value("toIndex", [operand]);
  const first = asInt(start);
  const current = typeof first === "number" ? first : builder.move(builder.temporary(), first);
  return { kind: "range", line, counter, current, step: asInt(step) };
}

/** Falls through when the items run out. `body` is given the label that goes on to the next item. */
export function lowerLoop(
  builder: Builder,
  iteration: Iteration,
  target: ast.Expression,
  body: (next: Label) => void,
): void {
  const step = (exhausted: Label): void => {
    builder.line = iteration.line;
    const choose = (lower: () => void): void => builder.choice(target, exhausted, ["exhausted", "item"], lower);
    if (iteration.kind === "range") {
      const { counter, current } = iteration;
      choose(() => builder.emit({ op: "countDown", counter, label: exhausted }));
      assign(builder, target, current);
      builder.value("add", [current, iteration.step], current);
    } else {
      const item = builder.value("next", [iteration.iterator]);
      choose(() => builder.branchIf(exhausted, "isMissing", [item]));
      assign(builder, target, item);
    }
  };
  builder.block((exhausted) => {
    builder.block((next) => {
      builder.tentatively(() => {
        builder.releasing(() => step(exhausted));
        builder.releasing(() => body(next));
      });
      builder.branch(next);
    }, "loop");
  });
}
