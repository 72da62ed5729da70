import { type Command, Option } from "commander";
import { UserError } from "../errors.js";
import { wholeNumber as whole } from "../rpc/options.js";

const home = (): Option => new Option("--home <directory>", "the node's settings, keys and state").default(".kiln");
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const VOTING = "how long a request or a proposal stays open (default: a week)";

/** `node` takes its options wherever they stand, so it holds a subcommand's `--home`, and any that are misplaced. */
function optionsOf<Options>(command: Command): Options {
  const stray = Object.keys(command.parent!.opts()).find((name) => name !== "home");
  if (stray) throw new UserError(`--${stray} is an option of \`kiln node\`, not of \`kiln node ${command.name()}\``);
  return command.optsWithGlobals() as Options;
}

export function defineNodeCommands(program: Command): void {
  const node = program
    .command("node")
    .description("run a development chain, or with --abci the application of a CometBFT node")
    .addOption(home())
    .option("--abci [address]", "serve CometBFT, by default at the settings' proxy_app")
    .addOption(
      new Option("--rpc <address>", "the development chain's RPC (default: 127.0.0.1:26657)").conflicts("abci"),
    )
    .option("--metrics <address>", "where to serve /metrics and /health (default: 127.0.0.1:9108)")
    .option("--snapshot <file>", "start from a snapshot file; it needs --sha256 or --manifest")
    .option("--sha256 <hash>", "the snapshot file's SHA-256")
    .option("--manifest <file>", "the snapshot file's signed manifest")
    .option("--trust <key>", "a public key that may sign the manifest; repeat it for more", collect)
    .action(async (options) => (await import("./run.js")).run(options, program.version()!));

  node
    .command("init")
    .description("write the home of one node, or the homes of a network")
    .addOption(home())
    .option("--chain-id <name>", "the name that transactions are signed for (default: kiln-local)")
    .option("--validators <count>", "nodes that vote; several get the homes node0, node1, … (default: 1)", whole)
    .option("--followers <count>", "further nodes that do not vote", whole)
    .option("--hosts <list>", "each node's host, with commas between (default: all on loopback)")
    .option("--base-port <port>", "the first node's port for peers; RPC and ABCI follow it (default: 26656)", whole)
    .option("--metrics-port <port>", "the first node's port for metrics (default: 9108)", whole)
    .option("--fund <key=amount>", "a balance at genesis, in place of development keys; repeat it for more", collect)
    .option("--rules <version>", "the version of the rules at genesis (default: the newest)", whole)
    .option("--voting-seconds <seconds>", VOTING, whole)
    .option("--no-fees", "charge no fees")
    .action(async (_, command) => (await import("./init.js")).init(optionsOf(command)));

  node
    .command("genesis")
    .description("write the genesis of a network from its validators' public keys")
    .argument("<file>")
    .requiredOption("--chain-id <name>", "the name that transactions are signed for")
    .requiredOption(
      "--validator <key[=power]>",
      "a public key and its power (default: 10); repeat it for more",
      collect,
    )
    .option("--fund <key=amount>", "a balance at genesis (default for a validator: 10000); repeat it for more", collect)
    .option("--rules <version>", "the version of the rules at genesis (default: the newest)", whole)
    .option("--voting-seconds <seconds>", VOTING, whole)
    .option("--no-fees", "charge no fees")
    .action(async (file, _, command) => (await import("./network.js")).genesis(file, optionsOf(command)));

  node
    .command("join")
    .description("write the home of one node from a network's genesis and some peers")
    .addOption(home())
    .requiredOption("--genesis <file>", "the network's genesis")
    .option("--key <file>", "the operator's key, from `kiln key new` (default: a new key)")
    .option("--peer <id@host:port>", "a node to connect to; repeat it for more", collect)
    .option("--host <name>", "where peers reach this host (default: the node listens on loopback)")
    .option("--name <name>", "the name that the node shows to others (default: kiln)")
    .option("--base-port <port>", "the port for peers; RPC and ABCI follow it (default: 26656)", whole)
    .option("--metrics-port <port>", "the port for metrics (default: 9108)", whole)
    .option("--json", "print JSON")
    .action(async (_, command) => (await import("./network.js")).join(optionsOf(command)));

  node
    .command("snapshot")
    .description("write a stopped node's state as a snapshot file, and print the file's SHA-256")
    .argument("<file>")
    .addOption(home())
    .option("--sign <key-file>", "also write FILE.json, a manifest signed by the private key in this file")
    .action(async (file, _, command) => (await import("./snapshot.js")).snapshot(file, optionsOf(command)));

  node
    .command("reindex")
    .description("build a stopped node's history index anew from its changesets")
    .addOption(home())
    .action(async (_, command) => (await import("./reindex.js")).run(optionsOf(command)));
}
