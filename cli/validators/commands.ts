import type { Command } from "commander";
import { reading, signing, wholeNumber } from "../rpc/options.js";

export function defineValidatorCommands(program: Command): void {
  const validators = program.command("validators").description("list and change a network's validators, over RPC");
  const load = (): Promise<typeof import("./validators.js")> => import("./validators.js");

  reading(validators.command("list"))
    .description("list the validators, the open requests to join and the open motions to remove")
    .action(async (options) => (await load()).list(options));
  signing(validators.command("join"))
    .description("ask that the signing key become a validator")
    .option("--power <power>", "the voting power to ask for", wholeNumber, 10)
    .action(async (options) => (await load()).join(options));
  signing(validators.command("approve"))
    .description("vote for a request to join")
    .argument("<public-key>")
    .option("--power <power>", "approve only a request for this power", wholeNumber)
    .action(async (key, options) => (await load()).approve(key, options));
  signing(validators.command("remove"))
    .description("vote to remove a validator")
    .argument("<public-key>")
    .action(async (key, options) => (await load()).remove(key, options));
  signing(validators.command("leave"))
    .description("stop being a validator")
    .action(async (options) => (await load()).leave(options));
  signing(validators.command("reward-key"))
    .description("have the validator's rewards paid to another account")
    .argument("<account>")
    .action(async (account, options) => (await load()).setRewardKey(account, options));
}
