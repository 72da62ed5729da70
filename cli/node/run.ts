import { ChainError, readSnapshotManifest } from "../../chain/index.js";
import {
  ADDRESS_FORMS,
  type Address,
  type Home,
  initializeHomes,
  Node,
  type NodeOptions,
  parseAddress,
  type SnapshotSource,
  vouchedHash,
} from "../../node/index.js";
import { ExitCode, UserError } from "../errors.js";
import { printable } from "../receipts.js";
import { readText } from "../source.js";
import { openHome, operating } from "./shared.js";

interface Options {
  home: string;
  abci?: string | true;
  rpc?: string;
  metrics?: string;
  snapshot?: string;
  sha256?: string;
  manifest?: string;
  trust?: string[];
}

export function run(options: Options, version: string): Promise<void> {
  return operating(async () => {
    const { abci } = options;
    const home = openHome(options.home);
    const settings: NodeOptions = {
      home,
      role: abci === undefined ? "development" : "abci",
      address: typeof abci === "string" ? addressOf("--abci", abci) : addressOf("--rpc", options.rpc),
      metrics: addressOf("--metrics", options.metrics),
      snapshot: snapshotOf(options),
      version,
      writeLog: (line) => process.stderr.write(line),
    };
    if (abci === undefined && !home.has("settings") && !home.has("genesis")) createHome(home, settings.snapshot);
    // A node outlives whatever reads its output.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

    const stopped = stopRequest();
    const node = await Node.start(settings);
    if (abci === undefined) console.log(printable(banner(home, node.addresses.service!)));
    const fault = await Promise.race([stopped, node.failed]);
    await node.close();
    if (fault instanceof ChainError) throw new UserError(`The node has stopped: ${fault.message}`, ExitCode.failure);
    if (fault) throw fault;
  });
}

function addressOf(flag: string, text: string | undefined): Address | undefined {
  const address = text === undefined ? undefined : parseAddress(text);
  if (address || text === undefined) return address;
  throw new UserError(`${flag} takes ${ADDRESS_FORMS}, not ${JSON.stringify(text)}`);
}

function snapshotOf({ snapshot: file, sha256, manifest, trust }: Options): SnapshotSource | undefined {
  if (trust && manifest === undefined) throw new UserError("--trust needs --manifest");
  if (file === undefined) {
    if (sha256 === undefined && manifest === undefined) return undefined;
    throw new UserError("--sha256 and --manifest need --snapshot");
  }
  const signed = manifest === undefined ? undefined : { file: manifest, text: readText(manifest) };
  return { file, sha256: sha256?.trim(), manifest: signed, trustedKeys: trust };
}

/** A home that is made for a snapshot takes its chain, and no keys: the snapshot decides who has funds. */
function createHome(home: Home, snapshot: SnapshotSource | undefined): void {
  if (!snapshot) return void initializeHomes(home.directory);
  vouchedHash(snapshot, undefined, []);
  initializeHomes(home.directory, { chainId: readSnapshotManifest(snapshot.file).chainId, funds: [] });
}

/** The first signal lets the block under way finish. With the handlers gone, a second ends the process at once. */
function stopRequest(): Promise<undefined> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve(undefined);
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

function banner(home: Home, rpc: string): string {
  const lines = [`The development chain ${home.genesis().request.chainId} is at ${rpc}`];
  if (home.has("accounts")) lines.push(`Its funded accounts and their private keys are in ${home.path("accounts")}`);
  return lines.join("\n");
}
