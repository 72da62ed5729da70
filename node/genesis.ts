// The genesis of a new network. It needs only public keys.
import { CHI_PER_UNIT } from "../chain/index.js";
import { ALL_RULES, findRules, NEWEST_RULES, type Rules } from "../gas/index.js";
import { APP_VERSION, enginePolicy } from "./abci/index.js";
import { demand, NodeError } from "./errors.js";
import { identityOf } from "./keys.js";
import { isKey } from "./settings.js";
import { type SystemContract, systemContract } from "./system-contracts.js";

export interface GenesisValidator {
  /** The public key, in hexadecimal. */
  key: string;
  power?: number;
  name?: string;
}

export interface GenesisOptions {
  chainId?: string;
  /** Public keys and their balances, as decimal text. */
  funds?: [account: string, amount: string][];
  fees?: boolean;
  /** The version of the rules at genesis; the newest unless given. */
  rules?: number;
  /** How long a request to join, a motion to remove and a proposal stay open. */
  votingSeconds?: number;
}

export const MAX_BLOCK_BYTES = 8 * 1024 * 1024;
export const DEFAULT_CHAIN_ID = "kiln-local";
/** Votes cost fees, so a validator that the genesis does not fund is given this. */
const VALIDATOR_ALLOWANCE = "10000";
const DAY_SECONDS = 86_400;
/** As in validators.py. */
const MOST = { validators: 200, power: 1_000_000_000 };
/** Developers have no share until a vote gives them one, so a transaction costs every sender its whole fee. */
const SHARES = ["0.7", "0.3", "0", "0"];
const DEPOSITS = { confirm: [2, 3], refund: [1, 3], seconds: DAY_SECONDS, contract: "deposits", function: "credit" };

export function rulesNumbered(version: number = NEWEST_RULES.version): Rules {
  const rules = findRules(version);
  if (rules) return rules;
  const known = ALL_RULES.map((each) => each.version).join(", ");
  throw new NodeError(`this Kiln has no rules ${JSON.stringify(version)}; its versions are ${known}`);
}

/** CometBFT's genesis.json. */
export function genesisDocument(given: readonly GenesisValidator[], options: GenesisOptions): object {
  const { chainId = DEFAULT_CHAIN_ID, funds = [], fees = true, votingSeconds = 7 * DAY_SECONDS } = options;
  const validators = given.map(({ key, power = 10, name = "" }) => ({ key: key.toLowerCase(), power, name }));
  check(validators, { chainId, funds, votingSeconds });
  const rules = rulesNumbered(options.rules);
  const [isGoverned, hasZk] = [rules.has("governedNetwork"), rules.has("zk")];

  const holdings = new Map(funds.map(([account, amount]) => [account.toLowerCase(), amount]));
  const operator = holdings.keys().next().value ?? (isGoverned ? "governance" : "");
  for (const { key } of isGoverned && fees ? validators : [])
    holdings.set(key, holdings.get(key) ?? VALIDATOR_ALLOWANCE);
  const amounts = Object.fromEntries([...holdings].map(([account, amount]) => [account, encodedAmount(amount)]));
  const members = Object.fromEntries(validators.map(({ key, power }) => [key, power]));
  return {
    genesis_time: new Date().toISOString(),
    chain_id: chainId,
    initial_height: "1",
    consensus_params: {
      block: { max_bytes: String(MAX_BLOCK_BYTES), max_gas: "-1" },
      evidence: { max_age_num_blocks: "100000", max_age_duration: "172800000000000", max_bytes: "1048576" },
      validator: { pub_key_types: ["ed25519"] },
      version: { app: String(APP_VERSION) },
      abci: { vote_extensions_enable_height: "0" },
    },
    validators: validators.map(({ key, power, name }) => ({
      ...identityOf(Buffer.from(key, "hex")),
      power: String(power),
      name,
    })),
    app_hash: "",
    app_state: {
      fees,
      max_transaction_chi: 10_000_000,
      max_block_chi: 20_000_000,
      engine: enginePolicy(rules),
      contracts: [
        deployment("currency", { holdings: amounts, operator }),
        ...(isGoverned ? governingContracts(members, votingSeconds) : []),
        ...(hasZk ? [deployment("zk_registry", { owner: "governance" })] : []),
      ],
      genesis: hasZk ? [{ key: "__runtime_features.zk", value: true }] : undefined,
    },
  };
}

const encodedAmount = (amount: string): number | object =>
  /^\d{1,15}$/.test(amount) ? Number(amount) : { __fixed__: amount };

const deployment = (name: SystemContract, args: object, owner?: SystemContract): object => ({
  name,
  code: systemContract(name),
  args,
  owner,
});

/** Each comes after those that it imports. */
function governingContracts(members: Record<string, number>, voting_seconds: number): object[] {
  return [
    deployment("validators", { members, voting_seconds }),
    deployment("chi_cost", { rate: CHI_PER_UNIT }, "governance"),
    deployment("rewards", { shares: SHARES.map(encodedAmount) }, "governance"),
    deployment("foundation", {}, "governance"),
    deployment("governance", { voting_seconds }),
    deployment("deposits", {}, "resolutions"),
    deployment("resolutions", { first_types: { evm_deposit: DEPOSITS } }),
  ];
}

function check(
  validators: Required<GenesisValidator>[],
  { chainId, funds, votingSeconds }: Required<Pick<GenesisOptions, "chainId" | "funds" | "votingSeconds">>,
): void {
  const demandKeys = (keys: string[], twice: string): void => {
    const seen = new Set<string>();
    for (const key of keys) {
      demand(isKey(key), `${JSON.stringify(key)} is not a public key of 64 hexadecimal digits`);
      demand(!seen.has(key.toLowerCase()), `${key} is ${twice} twice`);
      seen.add(key.toLowerCase());
    }
  };
  demand(/^[!-~]{1,50}$/.test(chainId), "a chain id has 1 to 50 ASCII characters and no spaces");
  demand(
    validators.length >= 1 && validators.length <= MOST.validators,
    `a network has 1 to ${MOST.validators} validators`,
  );
  demandKeys(
    validators.map(({ key }) => key),
    "a validator",
  );
  for (const { key, power } of validators) {
    demand(
      Number.isInteger(power) && power >= 1 && power <= MOST.power,
      `the power of ${key} must be from 1 to ${MOST.power}`,
    );
  }
  demandKeys(
    funds.map(([account]) => account),
    "funded",
  );
  for (const [, amount] of funds) {
    demand(/^\d{1,40}(\.\d{1,30})?$/.test(amount), `${JSON.stringify(amount)} is not an amount such as 1000 or 2.5`);
  }
  demand(Number.isSafeInteger(votingSeconds) && votingSeconds >= 1, "the voting period must be at least a second");
}
