import { Decimal as LibraryDecimal } from "decimal.js";
import type { Datetime, Timedelta } from "./time.js";

/** decimal.js, set to hold every decimal of a contract exactly and to print it without an exponent. */
export const Decimal = LibraryDecimal.clone({
  precision: 200,
  rounding: LibraryDecimal.ROUND_DOWN,
  toExpNeg: -100,
  toExpPos: 100,
});
export type Decimal = LibraryDecimal;

type Scalar = null | boolean | bigint | number | string | Decimal | Uint8Array | Datetime | Timedelta;

/** An int is a bigint, a binary float a number, a list or tuple an array, and a dict a plain object. */
export type Value = Scalar | Value[] | Set<Value> | { [key: string]: Value };

/** A whole number is an int. A Date is taken in UTC. A Map keeps the order of keys such as "10" and "2". */
export type ValueInput =
  | Scalar
  | Date
  | readonly ValueInput[]
  | ReadonlySet<ValueInput>
  | ReadonlyMap<string, ValueInput>
  | { readonly [key: string]: ValueInput | undefined };
