import type { Command } from "commander";
import { reading, signing, wholeNumber } from "../rpc/options.js";

export function defineGovernanceCommands(program: Command): void {
  const governance = program
    .command("governance")
    .description("list, make and vote on a network's proposals, over RPC");
  const load = (): Promise<typeof import("./governance.js")> => import("./governance.js");

  reading(governance.command("list"))
    .description("list the settings in force and the open proposals")
    .option("--all", "also list the proposals that are decided or have expired")
    .action(async (options) => (await load()).list(options));
  signing(governance.command("vote"))
    .description("vote for a proposal")
    .argument("<id>", "the proposal's number", wholeNumber)
    .option("--against", "vote against it")
    .action(async (id, options) => (await load()).vote(id, options));
  governance
    .command("hash")
    .description("check a patch file, and print the hash that a proposal names")
    .argument("<file>")
    .option("--json", "print JSON")
    .action(async (file, options) => (await load()).hash(file, options));

  const propose = governance.command("propose").description("make a proposal, and vote for it");
  const kind = (name: string, description: string): Command =>
    signing(propose.command(name)).description(description).option("--summary <text>", "the reason, for the voters");
  kind("rate", "change the chi that one unit of the currency buys")
    .argument("<chi>")
    .action(async (rate, options) => (await load()).proposeRate(rate, options));
  kind("shares", "change the shares of a fee, which add up to 1")
    .arguments("<validators> <burnt> <foundation> <developers>")
    .action(async (...given) => (await load()).proposeShares(given.slice(0, 4), given[4]));
  kind("patch", "apply a patch file at its activation height")
    .argument("<file>")
    .action(async (file, options) => (await load()).proposePatch(file, options));
  kind("cancel-patch", "call off a patch that is approved and not yet applied")
    .argument("<patch-id>")
    .action(async (id, options) => (await load()).propose("cancel_patch", JSON.stringify({ patch_id: id }), options));
  kind("upgrade", "move to newer rules at a height")
    .argument("<rules>", "the version", wholeNumber)
    .argument("<height>", "the first block under it", wholeNumber)
    .action(async (rules, height, options) =>
      (await load()).propose("upgrade", JSON.stringify({ height, rules }), options),
    );
  kind("call", "call a contract in the name of `governance`")
    .arguments("<contract> <function> [name=value...]")
    .action(async (contract, name, words, options) => (await load()).proposeCall(contract, name, words, options));
}
