import { z } from "zod";
import { MAX_TRANSACTION_BYTES, namesOf, type Upgrade } from "../chain/index.js";
import { ALL_RULES } from "../gas/index.js";
import { FIXED_POLICY } from "./abci/index.js";
import { ADDRESS_FORMS, isHost, LOOPBACK, parseAddresses } from "./address.js";
import { isHttpUrl } from "./client/json-rpc.js";
import { LOG_LEVELS } from "./log.js";

/** Each error below completes the sentence "NAME must be …". */

function whole(least: number, most = 2 ** 31 - 1): z.ZodType<number> {
  const error = most < 2 ** 31 - 1 ? `a whole number from ${least} to ${most}` : `a whole number, at least ${least}`;
  return z.custom<number>((value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most, {
    error: (issue) => (Number(issue.input) > most ? `a whole number from ${least} to ${most}` : error),
  });
}

function text(error: string, accepts: (value: string) => unknown = () => true): z.ZodType<string> {
  return z.custom<string>((value) => typeof value === "string" && Boolean(accepts(value)), { error });
}

function implemented(name: keyof typeof FIXED_POLICY): z.ZodDefault<z.ZodType<string>> {
  const value = FIXED_POLICY[name];
  return text(`"${value}", the only one that this release implements`, (given) => given === value).default(value);
}

function nameOfRules(name: "bytecode_version" | "gas_schedule"): z.ZodOptional<z.ZodType<string>> {
  const known = ALL_RULES.map((rules) => namesOf(rules)[name]);
  const error = `${known.map((value) => `"${value}"`).join(" or ")}; other rules need a release that has them`;
  return text(error, (given) => known.includes(given)).optional();
}

function namesOneVersion({ bytecode_version, gas_schedule }: Record<string, string | undefined>): boolean {
  const bytecode = ALL_RULES.find((rules) => rules.bytecodeVersion === bytecode_version);
  const schedule = ALL_RULES.find((rules) => rules.gasSchedule === gas_schedule);
  return !bytecode || !schedule || bytecode === schedule;
}

function isSchedule(upgrades: Upgrade[]): boolean {
  const sorted = upgrades.toSorted((first, second) => first.height - second.height);
  return sorted.slice(1).every(({ height, rules }, at) => height > sorted[at].height && rules > sorted[at].rules);
}

const flag = z.boolean({ error: "true or false" });
const addresses = text(`${ADDRESS_FORMS}, or several with commas between`, parseAddresses);
const table = { error: "a table" };

const engine = z
  .strictObject(
    {
      mode: implemented("mode"),
      bytecode_version: nameOfRules("bytecode_version"),
      gas_schedule: nameOfRules("gas_schedule"),
      authority: implemented("authority"),
    },
    table,
  )
  .refine(namesOneVersion, { path: ["gas_schedule"], error: "of the same rules as bytecode_version" });

const UPGRADE = "{ height = 100, rules = 2 }";
const upgrade = z.strictObject(
  { height: whole(1, Number.MAX_SAFE_INTEGER), rules: whole(1) },
  { error: `a table such as ${UPGRADE}` },
);

/** The name of the built-in listener. */
export const EVM_DEPOSITS = "evm_deposits";

const evmDeposits = z.strictObject(
  {
    module: z.literal(EVM_DEPOSITS).optional(),
    rpc_url: text("an http:// or https:// URL", isHttpUrl),
    chain_id: whole(1, Number.MAX_SAFE_INTEGER),
    contract: text('a string of "0x" and 40 hexadecimal digits', (value) => /^0x[0-9a-f]{40}$/i.test(value)),
    start_block: whole(0, Number.MAX_SAFE_INTEGER).default(0),
    confirmations: whole(0).default(64),
    decimals: whole(0, 30).default(18),
    max_range: whole(1).default(2000),
    poll_ms: whole(10).default(4000),
    type: text("the name of a type of resolution", (value) => /^[A-Za-z_]\w{0,63}$/.test(value)).default("evm_deposit"),
  },
  table,
);

export type EvmDepositSettings = z.infer<typeof evmDeposits>;

const ownListener = z.looseObject({ module: text("the path of a JavaScript module") }, table);
const MOST_LISTENERS = 32;

/** Each listener has a table of its own. Only the built-in one's is checked here. */
const listeners = z
  .record(z.string(), z.unknown(), table)
  .refine((tables) => Object.keys(tables).length <= MOST_LISTENERS, { error: `at most ${MOST_LISTENERS} tables` })
  .transform((tables, context) => {
    const checked: Record<string, { module?: string }> = {};
    for (const [name, given] of Object.entries(tables)) {
      const result = ((Object(given).module ?? name) === EVM_DEPOSITS ? evmDeposits : ownListener).safeParse(given);
      const issues: { code: string; path: PropertyKey[]; message: string }[] = [...(result.error?.issues ?? [])];
      // The name becomes a file's.
      if (!/^[a-z][a-z0-9_-]{0,63}$/.test(name)) {
        issues.push({
          code: "custom",
          path: [],
          message: "named by lower-case letters, digits, hyphens and underscores",
        });
      }
      for (const issue of issues)
        context.addIssue({ ...issue, path: [name, ...issue.path] } as z.core.$ZodSuperRefineIssue);
      if (result.data) checked[name] = result.data;
    }
    return checked;
  });

const xian = z.strictObject(
  {
    app_log_level: z
      .preprocess(
        (value) => (typeof value === "string" ? value.toUpperCase() : value),
        z.enum(LOG_LEVELS, { error: `one of ${LOG_LEVELS.join(", ")}` }),
      )
      .default("INFO"),
    app_log_json: flag.default(false),
    transaction_trace_logging: flag.default(false),

    metrics_enabled: flag.default(true),
    metrics_host: text("a host name or an IP address", isHost).default(LOOPBACK),
    metrics_port: whole(0, 65_535).default(9108),

    simulation_enabled: flag.default(true),
    simulation_max_concurrency: whole(1, 64).default(2),
    simulation_timeout_ms: whole(1).default(3000),
    simulation_max_chi: whole(1).default(1_000_000),

    parallel_execution_enabled: flag.default(true),
    parallel_execution_workers: whole(0, 64).optional(),

    max_pending_nonces_per_sender: whole(1).default(1024),

    snapshot_interval: whole(0).default(1000),
    snapshot_keep_recent: whole(1).default(2),
    snapshot_max_bytes: whole(1, Number.MAX_SAFE_INTEGER).default(32 * 1024 ** 3),
    snapshot_trusted_keys: z
      .array(text("a list of Ed25519 public keys, each of 64 hexadecimal digits", isKey), { error: "a list of keys" })
      .default([]),
    pruning_enabled: flag.default(false),
    blocks_to_keep: whole(1).default(100_000),

    changesets_to_keep: whole(0, Number.MAX_SAFE_INTEGER).default(100_000),
    history_enabled: flag.optional(),
    history_url: text("a string").default(""),

    upgrades: z
      .array(upgrade, { error: `a list such as [${UPGRADE}]` })
      .refine(isSchedule, { error: "a list in which each later height has newer rules" })
      .default([]),
    listeners: listeners.default({}),
    execution: z.strictObject({ engine: engine.prefault({}) }, table).prefault({}),
  },
  table,
);

/**
 * `[xian]` is Kiln's. The rest of the file is CometBFT's, and the development chain, which stands in for CometBFT,
 * reads the few settings of it that are listed here.
 */
export const SETTINGS = z.object({
  proxy_app: text("a string").default(`tcp://${LOOPBACK}:26658`),
  moniker: text("a string").default("kiln"),
  rpc: z
    .object(
      {
        laddr: addresses.default(`tcp://${LOOPBACK}:26657`),
        cors_allowed_origins: z.array(text("a list of strings"), { error: "a list of strings" }).default([]),
        max_open_connections: whole(0).default(900),
        max_request_batch_size: whole(0).default(10),
        max_subscription_clients: whole(0).default(100),
        max_subscriptions_per_client: whole(0).default(5),
        // Both have room for the largest transaction, in hexadecimal.
        max_body_bytes: whole(1).default(3 * MAX_TRANSACTION_BYTES),
        max_header_bytes: whole(1).default(3 * MAX_TRANSACTION_BYTES),
      },
      table,
    )
    .prefault({}),
  mempool: z
    .object(
      {
        size: whole(1).default(10_000),
        max_txs_bytes: whole(1, Number.MAX_SAFE_INTEGER).default(64 * 1024 * 1024),
        max_tx_bytes: whole(1).default(MAX_TRANSACTION_BYTES),
        recheck: z.literal(true, { error: "true: pending nonces are rebuilt by the recheck" }).default(true),
      },
      table,
    )
    .prefault({}),
  xian: xian.prefault({}),
});

export type Settings = z.infer<typeof SETTINGS>;

export function isKey(value: string): boolean {
  return /^[0-9a-f]{64}$/i.test(value);
}
