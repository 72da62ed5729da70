// `deploy`, `call` and `get` against a running node.
//
// A node's results are lossy: a decimal and a str look alike, and there is no gas or traceback. So the transaction is
// rehearsed on a fork before it is sent, and run once more afterwards, in the block that it got. If that agrees with
// what the node reports, it is the transaction's exact receipt. If not, the node's own report is shown. A trace or a
// profile is of that last run, and so is given only with an exact receipt.
import { loadFork } from "../../author/index.js";
import type { Rerun } from "../../author/profile/index.js";
import {
  type Account,
  type CallResult,
  type ContractCall,
  keysOf,
  type NodeClient,
  plainJson,
  type Sending,
} from "../../node/index.js";
import {
  type EncodedReceipt,
  type Engine,
  type Environment,
  type JsonObject,
  parseJson,
  type StateStore,
  writeJson,
} from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { parseChi, stepWith } from "../arguments.js";
import type { Inspector } from "../author/inspect.js";
import { UserError } from "../errors.js";
import { urlOf } from "../fork.js";
import { openHome } from "../node/shared.js";
import { printable } from "../receipts.js";
import { readKeyFile } from "../rpc/keys.js";
import { connect, EXIT_CODES, reportOf, wordsFor } from "../rpc/session.js";
import { readText } from "../source.js";
import type { Action, TransactionOptions } from "./transact.js";

type Included = Extract<Sending, { data: CallResult }>;

const LOOPBACK = /^(unix:|https?:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$))/;

/** One of the funded keys in the home of a development chain on this machine, by its number or its public key. */
async function developmentAccount(client: NodeClient, url: string, signer = "0"): Promise<Account> {
  // Only a node on this machine is believed about where to read keys from.
  const directory = LOOPBACK.test(url) ? await client.developmentHome() : undefined;
  const home = directory === undefined ? undefined : openHome(directory);
  if (!home?.has("accounts")) {
    throw new UserError("Give --key FILE: this is not a development chain on this machine with funded keys of its own");
  }
  const accounts: Account[] = JSON.parse(readText(home.path("accounts")));
  const account = accounts.find(({ public_key }, index) => signer === public_key || signer === String(index));
  if (account) return account;
  throw new UserError(
    printable(
      `With --rpc, --signer is a number from 0 to ${accounts.length - 1} or a public key in ${home.path("accounts")}`,
    ),
  );
}

/** A deployment is a call of `submission`. */
function callOf(step: string): Required<ContractCall> {
  const fields = parseJson(step, { stored: true }) as JsonObject;
  if (fields.get("op") === "call") {
    return {
      contract: fields.get("contract") as string,
      function: fields.get("function") as string,
      kwargs: writeJson(fields.get("kwargs")!),
    };
  }
  const kwargs: JsonObject = new Map(
    ["name", "code", "owner"].filter((name) => fields.has(name)).map((name) => [name, fields.get(name)!]),
  );
  kwargs.set("constructor_args", fields.get("args")!);
  return { contract: "submission", function: "submit_contract", kwargs: writeJson(kwargs) };
}

/** The node's report in the shape of a receipt. Its values are as clients see them, and its writes include the fee. */
function reported({
  json,
  chi_used,
}: CallResult): Omit<Extract<EncodedReceipt, { status: 0 }>, "gas"> & { rewards: string } {
  const data = parseJson(json) as JsonObject;
  const changes = (data.get("state") ?? []) as JsonObject[];
  const writes = changes.map((change) => [
    change.get("key"),
    change.get("value") === null ? null : writeJson(change.get("value")!),
  ]);
  const events = ((data.get("events") ?? []) as JsonObject[]).map((event) => writeJson(event));
  const rewards = writeJson(data.get("rewards") ?? null);
  return {
    status: 0,
    result: writeJson(data.get("result") ?? null),
    writes: Object.fromEntries(writes),
    events,
    chi: chi_used,
    rewards,
  };
}

function agrees(receipt: EncodedReceipt, { data, reason }: Included, sender: string): boolean {
  if (receipt.status !== data.status || receipt.chi > data.chi_used) return false;
  if (receipt.status === 1) return reason.startsWith(`${receipt.error}(`);
  const { result, writes, events, rewards } = reported(data);
  const isPaid = (key: string): boolean => {
    const account = /^currency\.balances:(.+)/.exec(key)?.[1];
    return account !== undefined && (account === sender || rewards.includes(JSON.stringify(account)));
  };
  const keys = [...Object.keys(writes), ...Object.keys(receipt.writes)];
  const isSame = (key: string): boolean =>
    key in receipt.writes && key in writes && plainJson(receipt.writes[key]) === (writes[key] ?? "null");
  return (
    plainJson(receipt.result) === result &&
    String(receipt.events.map(plainJson)) === String(events) &&
    keys.every((key) => isSame(key) || isPaid(key))
  );
}

const stepOf = ({ kwargs, ...call }: Required<ContractCall>, signer: string, chi: number | undefined): string =>
  stepWith({ op: "call", ...call, signer, chi }, "kwargs", kwargs);

/** A run on the fork, and its receipt. */
interface Rehearsal extends Rerun {
  readonly receipt: EncodedReceipt;
}

function rehearse(engine: Engine, step: string, chi: number | undefined, environment: Environment): Rehearsal {
  engine.setEnvironment(environment);
  const receipt = JSON.parse(engine.execute(step, { simulate: true }));
  return { store: engine.store, rules: engine.rules, step, chi, environment, receipt };
}

/** The exact run of a transaction that is in a block. It has been sent, so nothing here may fail the command. */
async function exactRun(client: NodeClient, engine: Engine, sending: Included): Promise<Rehearsal | undefined> {
  try {
    const { transaction, time, blockHash } = await client.included(sending.hash);
    const { sender, contract, function: name, kwargs, chiSupplied, chainId, signature } = transaction!;
    const run = rehearse(engine, stepOf({ contract, function: name, kwargs }, sender, chiSupplied), chiSupplied, {
      now: time,
      block_num: sending.height,
      block_hash: blockHash,
      chain_id: chainId,
      input_hash: signature,
    });
    return agrees(run.receipt, sending, sender) ? run : undefined;
  } catch {
    return undefined;
  }
}

/** Nor may this, so it says what went wrong and goes on. */
function inspectSent(inspector: Inspector | undefined, run: Rehearsal | undefined): object | undefined {
  try {
    if (run) return inspector?.inspect(run);
    if (inspector) console.error("There is no trace or profile: no local run is known to agree with the node's");
  } catch (error) {
    console.error(printable((error as Error).message));
  }
  return undefined;
}

export async function transactRemotely(address: string, options: TransactionOptions, action: Action): Promise<void> {
  const { key, signer, json, wait = 60 } = options;
  const chi = parseChi(options.chi);
  const [client, url] = [connect(address), urlOf(address, "--rpc")];
  const account = key === undefined ? await developmentAccount(client, url, signer) : readKeyFile(key);
  // The node is meant to move on, unless this is only a simulation.
  const fork = new (loadFork().Fork)(url, options.simulate ? undefined : () => {});
  const store: StateStore = fork.overlay();
  const engine = createEngine({ store, rules: fork.rules });
  const { now } = fork.environment;
  const nextBlock = {
    ...fork.environment,
    block_num: fork.height + 1,
    now: new Date(Math.max(Date.now(), now.getTime())),
  };

  let sending: Sending | undefined;
  async function execute(step: string, inspector?: Inspector): Promise<string | undefined> {
    const call = callOf(step);
    const rehearsal = rehearse(engine, stepOf(call, account.public_key, chi), chi, nextBlock);
    const { receipt: expected } = rehearsal;
    if (options.simulate) return JSON.stringify({ ...expected, ...inspector?.inspect(rehearsal) });
    sending = await client.send(call, keysOf(account), { chi, waitMs: wait * 1000 });
    let run: Rehearsal | undefined;
    let receipt: object | undefined;
    if ("data" in sending) {
      const { rewards: _, ...asReported } = reported(sending.data);
      run = await exactRun(client, engine, sending);
      if (run) receipt = { ...run.receipt, chi: sending.data.chi_used };
      else if (sending.outcome === "done") receipt = asReported;
    } else if (sending.outcome === "refused" && expected.status === 1 && sending.reason.includes(expected.error)) {
      run = rehearsal;
      receipt = { ...expected, gas: 0, chi: 0 };
    }
    const found = inspectSent(inspector, run);
    receipt &&= { ...receipt, ...found };
    if (json) console.log(JSON.stringify({ ...reportOf(sending), ...receipt }));
    return json ? undefined : receipt && JSON.stringify(receipt);
  }

  try {
    await action({ execute, store, rules: engine.rules });
  } catch (error) {
    // Whatever stopped the printing of its receipt, what became of the transaction must still be said.
    if (!sending) throw error;
    console.error((error as Error).message);
  }
  if (!sending) return;
  process.exitCode = EXIT_CODES[sending.outcome];
  if (!json) console.error(printable(wordsFor(sending, () => `Done, as ${account.public_key}`)));
}
