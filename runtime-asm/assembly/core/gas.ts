import { Address } from "../generated/tables";
import { failOutOfGas } from "./errors";

// @inline
export function chargeGas(gas: i64): void {
  const left = load<i64>(Address.gas) - gas;
  store<i64>(Address.gas, left);
  if (left >= 0) return;
  failOutOfGas();
  // Told that the call never returns, the engine keeps the caller's values in registers.
  unreachable();
}

/** Pays for `count` units at one of the table's prices, rounding up. The count is in [0, 2^40). */
// @inline
export function charge(price: i64, count: i64 = 1): void {
  assert(<u64>count < (<u64>1) << 40);
  chargeGas((price * count + 63) >> 6);
}

/** Makes all work free from here on, and gives the gas that was left. */
// @inline
export function suspendGas(): i64 {
  const left = load<i64>(Address.gas);
  store<i64>(Address.gas, i64.MAX_VALUE);
  return left;
}
