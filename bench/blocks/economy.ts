import { hash, randomInt } from "node:crypto";
import { type Entry, type KeyPair, signTransaction } from "../../chain/index.js";
import { CHAIN_ID } from "./harness.js";

export const CURRENCY = `
balances = Hash(default_value=0)

Transfer = LogEvent(
    event="Transfer",
    params={
        "from": {"type": str, "idx": True},
        "to": {"type": str, "idx": True},
        "amount": {"type": (int, float, decimal)},
    },
)


@export
def transfer(amount: float, to: str):
    assert amount > 0, "Amount must be positive"
    assert balances[ctx.caller] >= amount, "Balance is too low"
    balances[ctx.caller] -= amount
    balances[to] += amount
    Transfer({"from": ctx.caller, "to": to, "amount": amount})
`;

/** Accounts that each have a balance and a nonce, and transfers between them at random, with fees. */
export class Economy {
  private readonly nonces: Uint32Array;

  constructor(
    readonly size: number,
    /** Further accounts only receive. Paths are hashes, so the senders are still spread over the whole state. */
    private readonly senders: KeyPair[],
  ) {
    this.nonces = new Uint32Array(senders.length).fill(1);
  }

  *entries(): Generator<Entry> {
    for (let index = 0; index < this.size; index++) {
      const account = this.account(index);
      yield [`currency.balances:${account}`, '{"__fixed__":"100000.25"}'];
      yield [`__n.${account}`, "0"];
    }
  }

  blocks(count: number, size: number): Uint8Array[][] {
    return Array.from({ length: count }, () => Array.from({ length: size }, () => this.transfer()));
  }

  private transfer(): Uint8Array {
    const sender = randomInt(this.senders.length);
    const kwargs = `{"amount":{"__fixed__":"${randomInt(1, 100)}.5"},"to":"${this.account(randomInt(this.size))}"}`;
    const call = { contract: "currency", function: "transfer", kwargs, chiSupplied: 100 };
    return signTransaction({ ...call, chainId: CHAIN_ID, nonce: this.nonces[sender]!++ }, this.senders[sender]!);
  }

  private account(index: number): string {
    return this.senders[index]?.publicKey ?? hash("sha256", `${index}`);
  }
}
