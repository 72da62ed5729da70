// A contract gives an int or a decimal as its arithmetic happens to, so tests should compare numbers by value.
import { inspect } from "node:util";
import { Decimal } from "../../vm/index.js";

export type Numeric = bigint | number | Decimal;

/** A number counts as its shortest text, as it does in a contract. */
function decimalOf(value: unknown): Decimal | undefined {
  const isNumeric = typeof value === "bigint" || typeof value === "number" || Decimal.isDecimal(value);
  return isNumeric ? new Decimal(String(value)) : undefined;
}

/** An equality tester for `expect.addEqualityTesters`. It has no opinion of anything but two numbers. */
export function byValue(first: unknown, second: unknown): boolean | undefined {
  const [left, right] = [decimalOf(first), decimalOf(second)];
  return left && right && !left.isNaN() ? left.equals(right) : undefined;
}

/** What vitest and jest give a matcher. */
interface MatcherContext {
  readonly isNot?: boolean;
  equals(first: unknown, second: unknown, testers?: (typeof byValue)[]): boolean;
}

interface Verdict {
  readonly pass: boolean;
  message(): string;
}

const show = (value: unknown): string => inspect(value, { depth: 6, breakLength: 120 });

const verdict = (pass: boolean, received: unknown, relation: string, expected: unknown): Verdict => ({
  pass,
  message: () => `expected ${show(received)} ${pass ? "not " : ""}to ${relation} ${show(expected)}`,
});

const ordering =
  (relation: string, holds: (left: Decimal, right: Decimal) => boolean) =>
  (received: unknown, expected: Numeric): Verdict => {
    const [left, right] = [decimalOf(received), decimalOf(expected)];
    // A failed verdict would pass under `.not`.
    if (!left || !right) throw new TypeError(`${show(left ? expected : received)} is not a number`);
    return verdict(holds(left, right), received, `be ${relation}`, expected);
  };

/** Sets are compared by their members, which the runners' `equals` does only when it is given a tester for them. */
function equalByValue(context: MatcherContext, first: unknown, second: unknown): boolean {
  const bySet = (left: unknown, right: unknown): boolean | undefined =>
    left instanceof Set && right instanceof Set
      ? left.size === right.size &&
        [...left].every((member) => [...right].some((other) => equalByValue(context, member, other)))
      : undefined;
  return context.equals(first, second, [byValue, bySet]);
}

/** For `expect.extend`. */
export const matchers = {
  toEqualValue(this: MatcherContext, received: unknown, expected: unknown): Verdict {
    return verdict(equalByValue(this, received, expected), received, "equal", expected);
  },
  toBeAbove: ordering("above", (left, right) => left.gt(right)),
  toBeBelow: ordering("below", (left, right) => left.lt(right)),
  toBeAtLeast: ordering("at least", (left, right) => left.gte(right)),
  toBeAtMost: ordering("at most", (left, right) => left.lte(right)),
};

/** The types of `matchers`, for a runner's own interface to extend. */
export interface ValueMatchers<Result = void> {
  toEqualValue(expected: unknown): Result;
  toBeAbove(expected: Numeric): Result;
  toBeBelow(expected: Numeric): Result;
  toBeAtLeast(expected: Numeric): Result;
  toBeAtMost(expected: Numeric): Result;
}
