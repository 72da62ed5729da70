import { type Command, Option } from "commander";

export function defineChainCommands(program: Command): void {
  program
    .command("replay")
    .description("run a script of steps, and print a receipt for each")
    .argument("<script>", "a file of JSON lines, or - for standard input")
    .addOption(
      new Option("--engine <mode>", "what runs the contracts").choices(["wasm", "interpreter"]).default("wasm"),
    )
    .action(async (script, options) => (await import("./replay.js")).replay(script, options));
}
