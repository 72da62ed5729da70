import { Address, Feature } from "../generated/tables";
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

/** As `count` calls of `charge` for one unit. No other failure, and no allocation, may lie between those. */
// @inline
export function chargeEach(price: i64, count: i64): void {
  chargeGas(((price + 63) >> 6) * count);
}

/** As `charge`, whatever the weight of gas: for storage and the compiler, which the transaction's memory cannot slow. */
export function chargeUnweighted(price: i64, count: i64 = 1): void {
  const weight = Feature.paidMisses ? <i64>load<i32>(Address.gasWeight) : 1;
  if (weight == 1) {
    charge(price, count);
    return;
  }
  const owed = ((price * count + 63) >> 6) - load<i32>(Address.gasRemainder);
  const units = (owed + weight - 1) / weight;
  store<i32>(Address.gasRemainder, <i32>(units * weight - owed));
  chargeGas(units);
}

/** Makes all work free from here on, and gives the gas that was left. */
// @inline
export function suspendGas(): i64 {
  const left = load<i64>(Address.gas);
  store<i64>(Address.gas, i64.MAX_VALUE);
  return left;
}

export function grantGas(gas: i64): void {
  store<i64>(Address.gas, gas);
  store<i32>(Address.gasWeight, 1);
  store<i32>(Address.gasRemainder, 0);
}

/** Makes every later gas count twice as much. Halving the counter does that at no cost to the code that charges. */
export function doubleGasWeight(): void {
  const units = load<i64>(Address.gas);
  const weight = load<i32>(Address.gasWeight);
  store<i64>(Address.gas, units >> 1);
  store<i32>(Address.gasWeight, weight << 1);
  if (units & 1) store<i32>(Address.gasRemainder, load<i32>(Address.gasRemainder) + weight);
}

/** The gas that the transaction has not used: 0 once a charge could not be paid. */
export function unusedGas(): i64 {
  const units = load<i64>(Address.gas);
  return units < 0 ? 0 : units * load<i32>(Address.gasWeight) + load<i32>(Address.gasRemainder);
}
