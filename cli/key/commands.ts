import type { Command } from "commander";

export function defineKeyCommands(program: Command): void {
  const key = program.command("key").description("make and show the keys of accounts and validators");
  key
    .command("new")
    .description("write a new private key to a file that only you can read, and show its public parts")
    .argument("<file>")
    .option("--json", "print JSON")
    .action(async (file, options) => (await import("./key.js")).create(file, options));
  key
    .command("show")
    .description("show the public parts of a key file")
    .argument("<file>")
    .option("--json", "print JSON")
    .action(async (file, options) => (await import("./key.js")).show(file, options));
}
