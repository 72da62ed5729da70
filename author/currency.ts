// The `currency` that a local run supplies when a contract needs one and none is there.
import { type Failure, keysOf, type StateStore } from "../vm/index.js";

export const OPENING_BALANCE = 1_000_000;

/** It needs no constructor, so storing its source deploys it. The Python package has a copy. */
export const CURRENCY_SOURCE = `\
# Stands in for a network's currency. Every account starts with the opening balance, and every contract with nothing.
OPENING_BALANCE = ${OPENING_BALANCE}

balances = Hash()
approvals = Hash(default_value=0)

Transfer = LogEvent("Transfer", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})
Approve = LogEvent("Approve", {"from": indexed(str), "to": indexed(str), "amount": (int, float, decimal)})


@export
def balance_of(address: str):
    return held_by(address)


@export
def transfer(amount: float, to: str):
    move(ctx.caller, to, amount)


@export
def approve(amount: float, to: str):
    assert amount >= 0, "An allowance cannot be negative"
    approvals[ctx.caller, to] = amount
    Approve({"from": ctx.caller, "to": to, "amount": amount})


@export
def transfer_from(amount: float, to: str, main_account: str):
    assert approvals[main_account, ctx.caller] >= amount, "The allowance is too small"
    approvals[main_account, ctx.caller] -= amount
    move(main_account, to, amount)


def held_by(account):
    if balances[account] is None:
        return 0 if account.startswith("con_") else OPENING_BALANCE
    return balances[account]


def move(sender, recipient, amount):
    assert amount > 0, "The amount must be positive"
    assert held_by(sender) >= amount, "The balance is too small"
    balances[sender] = held_by(sender) - amount
    balances[recipient] = held_by(recipient) + amount
    Transfer({"from": sender, "to": recipient, "amount": amount})
`;

const SOURCE_KEY = "currency.__source__";
const STORED_SOURCE = JSON.stringify(CURRENCY_SOURCE);

/** The contract whose absence made a transaction fail. */
export const missingFrom = (receipt: Failure | { status: 0 }): string | undefined =>
  receipt.status === 1 && receipt.error === "ImportError"
    ? /^Module (\w+) not found/.exec(receipt.message)?.[1]
    : undefined;

export const hasStandIn = (store: StateStore): boolean => store.get(SOURCE_KEY) === STORED_SOURCE;

export const supplyStandIn = (store: StateStore): void => store.apply(new Map([[SOURCE_KEY, STORED_SOURCE]]));

/** Makes way for a test's own `currency`. */
export const removeStandIn = (store: StateStore): void =>
  store.apply(new Map(Array.from(keysOf(store, "currency."), (key) => [key, null])));

/**
 * Stores the signer's opening balance, for contracts that read it through a ForeignHash, and approves that much for
 * each spender. What is stored already stays.
 */
export function fund(store: StateStore, signer: string, spenders: Iterable<string> = []): void {
  const keys = Array.from(spenders, (spender) => `currency.approvals:${signer}:${spender}`);
  if (!signer.startsWith("con_")) keys.push(`currency.balances:${signer}`);
  store.apply(new Map(keys.filter((key) => store.get(key) === undefined).map((key) => [key, String(OPENING_BALANCE)])));
}
