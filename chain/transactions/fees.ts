import { GAS_PER_CHI, type Rules, TRANSACTION_FLOOR } from "../../gas/index.js";
import { type BareReceipt, withPoint } from "../../vm/index.js";
import type { Transaction } from "./wire.js";

/** Amounts are integers scaled by 10^30, as a contract's decimals are. */
const PLACES = 30;
export const UNIT = 10n ** BigInt(PLACES);
export const LARGEST_DECIMAL = 10n ** 61n * UNIT - 1n;
const POWERS = Array.from({ length: PLACES + 1 }, (_, exponent) => 10n ** BigInt(exponent));

/** The rate, unless the state sets another. */
export const CHI_PER_UNIT = 20;
const UNIT_SQUARED = UNIT * UNIT;

/** A number that is not negative: bare, or tagged as a decimal or a big integer. */
const AMOUNT = /^(?:\{"__(?:fixed|big_int)__":")?(\d{1,200})(?:\.(\d{1,200}))?(?:[eE]([+-]?\d{1,3}))?(?:"\})?$/;

export function balanceKey(account: string): string {
  return `currency.balances:${account}`;
}

/** The least that a transaction pays on a chain, however little its call does. */
export function leastChi(call: Pick<Transaction, "contract" | "function" | "kwargs">, rules: Rules): number {
  if (!rules.has("paidTransactions")) return 0;
  const { chi, freeBytes, gasPerByte } = TRANSACTION_FLOOR;
  const bytes = call.contract.length + call.function.length + Buffer.byteLength(call.kwargs);
  return chi + Math.floor((Math.max(bytes - freeBytes, 0) * gasPerByte) / GAS_PER_CHI);
}

export function withLeastChi(receipt: BareReceipt, least: number): BareReceipt {
  return receipt.chi >= least ? receipt : { ...receipt, chi: least };
}

/** `rate` is the chi that a unit buys, scaled as an amount is. */
export function priceOf(chi: number, rate: bigint): bigint {
  return (BigInt(chi) * UNIT_SQUARED) / rate;
}

/** What a stored balance can pay. Anything but a number above zero can pay nothing. */
export function readBalance(text: string | null | undefined): bigint {
  return (text && readNumber(text)) || 0n;
}

/** Undefined unless the text is a number from zero to the largest decimal. */
export function readAmount(text: string): bigint | undefined {
  const amount = readNumber(text);
  return amount !== undefined && amount <= LARGEST_DECIMAL ? amount : undefined;
}

function readNumber(text: string): bigint | undefined {
  const match = AMOUNT.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", exponent = "0"] = match;
  const shift = PLACES + Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  return shift < 0 ? digits / 10n ** BigInt(-shift) : digits * (POWERS[shift] ?? 10n ** BigInt(shift));
}

/** The text that a contract would store for this decimal. One too large for a decimal is cut to an integer. */
export function writeBalance(amount: bigint): string {
  if (amount > LARGEST_DECIMAL) return `{"__big_int__":"${amount / UNIT}"}`;
  if (amount === 0n) return '{"__fixed__":"0"}';
  const { digits, point } = significant(amount);
  if (point <= digits.length && point > -6) return `{"__fixed__":"${withPoint(digits, point)}"}`;
  return `{"__fixed__":"${withPoint(digits, 1)}E${point > 0 ? "+" : ""}${point - 1}"}`;
}

export function formatAmount(amount: bigint): string {
  if (amount === 0n) return "0";
  const { digits, point } = significant(amount);
  return withPoint(digits, point);
}

/** The sum of two amounts that are given as decimal text. */
export const addAmounts = (first: string, second: string): string =>
  formatAmount(readBalance(first) + readBalance(second));

/** The digits without trailing zeros, and how many places from their start the point belongs. */
function significant(amount: bigint): { digits: string; point: number } {
  const text = amount.toString();
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return { digits: text.slice(0, end), point: text.length - PLACES };
}
