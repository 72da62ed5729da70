import { type Command, Option } from "commander";
import { withInspectOptions } from "../author/inspect.js";
import { wholeNumber } from "../rpc/options.js";
import { rulesOption } from "../rules.js";

const STATE = ["--state <directory>", "the state directory"] as const;
const STATE_RULES = "those that the state names, or else the newest";

/** `--state`, or one of the other ways to say where a command works. */
function withPlaces(command: Command, ...others: Option[]): Command {
  const places = [new Option(...STATE), ...others];
  const names = places.map((place) => place.attributeName());
  for (const place of places)
    command.addOption(place.conflicts(names.filter((name) => name !== place.attributeName())));
  return command.hook("preAction", () => {
    if (names.some((name) => command.getOptionValue(name) !== undefined)) return;
    command.error(`error: required option ${places.map(({ flags }) => `'${flags}'`).join(" or ")} not specified`);
  });
}

function withTransactionOptions(command: Command, ...others: Option[]): Command {
  const local = ["state", "fork"];
  const key = new Option("--key <file>", "with --rpc: the private key (default: a development chain's first)");
  const wait = new Option("--wait <seconds>", "with --rpc: how long to wait for a block (default: 60)");
  const now = new Option("--now <time>", "the block's time, such as 2030-01-31T12:00:00 (default: 1970-01-01)");
  withPlaces(command, new Option("--rpc <url>", "sign it and send it to the node with this RPC"), ...others)
    .addOption(key.conflicts([...local, "signer"]))
    .addOption(wait.argParser(wholeNumber).conflicts(local))
    .option("--signer <name>", "who signs (default: sys); with --rpc, the number of a development key")
    .option("--chi <limit>", "the most chi that it may use (with --rpc, the default is from a simulation)")
    .addOption(now.conflicts("rpc"))
    .addOption(rulesOption(STATE_RULES).conflicts("rpc"))
    .option("--simulate", "print the receipt, and keep none of its writes");
  return withInspectOptions(command).option("--json", "print the receipt as JSON");
}

export function defineChainCommands(program: Command): void {
  program
    .command("replay")
    .description("run a script of steps, and print a receipt for each")
    .argument("<script>", "a file of JSON lines, or - for standard input")
    .option(STATE[0], "keep the state there, and not in memory")
    .addOption(
      new Option("--engine <mode>", "what runs the contracts").choices(["wasm", "interpreter"]).default("wasm"),
    )
    .addOption(rulesOption(STATE_RULES))
    .action(async (script, options) => (await import("./replay.js")).replay(script, options));

  withTransactionOptions(program.command("deploy"))
    .description("deploy a contract into a state directory, or on a node")
    .argument("<file>", "the contract")
    .argument("[arguments...]", "for its constructor: supply=1000 symbol=TOK")
    .option("--name <name>", "the contract's name (default: con_ and the file's)")
    .option("--owner <name>", "the only caller that it will accept")
    .action(async (file, words, options) => (await import("./transact.js")).deploy(file, words, options));

  withTransactionOptions(
    program.command("call"),
    new Option("--fork <url>", "run it here, on the state of the node with this RPC"),
  )
    .description("call a contract in a state directory, or on a node")
    .argument("<contract>", "its name")
    .argument("<function>", "one that it exports")
    .argument("[arguments...]", "amount=2.5 to=bea tags='[1,2]'")
    .action(async (contract, name, words, options) =>
      (await import("./transact.js")).call(contract, name, words, options),
    );

  withPlaces(program.command("get"), new Option("--rpc <url>", "read it from the node with this RPC"))
    .description("print a value from a state directory, or from a node")
    .argument("<key>", "such as con_token.balances:ann")
    .option("--prefix", "print every key that starts so, with its value")
    .action(async (key, options) => {
      if (options.rpc === undefined) await (await import("./state.js")).get(key, options);
      else await (await import("./get-remote.js")).getRemote(key, options.rpc, options.prefix);
    });

  const state = program.command("state").description("export or import a whole state, or bring a copy of one forward");
  state
    .command("export")
    .description("write a state directory's entries as JSON")
    .argument("[file]", "or - for standard output", "-")
    .requiredOption(...STATE)
    .action(async (file, options) => (await import("./state.js")).exportTo(file, options));
  state
    .command("import")
    .description("fill a state directory from an export, Kiln's or a Xian node's")
    .argument("<file>", "or - for standard input")
    .requiredOption(...STATE)
    .option("--replace", "replace the state that the directory holds")
    .action(async (file, options) => (await import("./state.js")).importFrom(file, options));
  state
    .command("changes")
    .description("write what a range of blocks changed, as JSON lines")
    .argument("[file]", "or - for standard output", "-")
    .requiredOption(...STATE)
    .option("--from <height>", "the first block (default: the oldest that has its changeset kept)", wholeNumber)
    .option("--to <height>", "the last block (default: the latest)", wholeNumber)
    .action(async (file, options) => (await import("./changes.js")).changes(file, options));
  state
    .command("apply")
    .description("bring an older copy of a state forward by such changes, checking each root")
    .argument("<file>", "or - for standard input")
    .requiredOption(...STATE)
    .action(async (file, options) => (await import("./changes.js")).apply(file, options));
}
