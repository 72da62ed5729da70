// The gas that a transaction spends in each contract, by which a chain shares its fee among their developers. The meter
// is read only when control passes from one contract's code to another's, so a call within one contract pays nothing.
import { Address, asText, Builder, unusedGas } from "../core";
import { writeJsonString } from "../state/escape";
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY } from "../state/syntax";
import { Module } from "./module";

@unmanaged
class Account {
  gas!: i64;
  module!: Module;
}

/** The gas of any further contract counts as its caller's. */
const MOST_ACCOUNTS = 64;
const ACCOUNT_BYTES: usize = 16;
const accounts = memory.data(MOST_ACCOUNTS * 16, 8);
/** The first account is that of the transaction's own contract, which has whatever the others did not spend. */
let opened = 0;
let current = 0;
/** The unused gas when the current account took over. */
let mark: i64 = 0;

// @inline
function accountAt(index: i32): Account {
  return changetype<Account>(accounts + <usize>index * ACCOUNT_BYTES);
}

export function resetSpending(): void {
  opened = 0;
  current = 0;
}

function accountOf(module: Module): i32 {
  for (let index = 0; index < opened; index++) if (accountAt(index).module == module) return index;
  if (opened == MOST_ACCOUNTS) return current;
  accountAt(opened).module = module;
  accountAt(opened).gas = 0;
  return opened++;
}

export function spendFrom(account: i32): void {
  const left = unusedGas();
  accountAt(current).gas += mark - left;
  mark = left;
  current = account;
}

/** Gives the account that `spendFrom` must go back to when the callee returns. */
export function spendInCallee(caller: Module, callee: Module): i32 {
  if (opened == 0) accountOf(caller);
  const outer = current;
  spendFrom(accountOf(callee));
  return outer;
}

/** Leaves `[[name, gas], ...]` for the host, without the transaction's own contract. The meter must have stopped. */
export function publishSpending(): void {
  store<i32>(Address.spendingSize, 0);
  if (opened < 2) return;
  const out = Builder.begin();
  for (let index = 1; index < opened; index++) {
    out.byte(index == 1 ? OPEN_ARRAY : COMMA);
    out.byte(OPEN_ARRAY);
    writeJsonString(out, asText(accountAt(index).module.name));
    out.byte(COMMA);
    out.integer(accountAt(index).gas);
    out.byte(CLOSE_ARRAY);
  }
  out.byte(CLOSE_ARRAY);
  store<usize>(Address.spending, out.data);
  store<i32>(Address.spendingSize, out.length);
}
