import type { Command } from "commander";

export function defineAuthorCommands(program: Command): void {
  program
    .command("run")
    .description("deploy a contract in memory, call it, and print the receipt")
    .argument("<file>", "the contract")
    .argument("[call...]", "a function, then its arguments: n=20 amount=2.5 to=bea tags='[1,2]'")
    .option("--signer <name>", "who deploys and calls", "sys")
    .option("--arg <name=value>", "an argument of the constructor; may be repeated", (word, words: string[] = []) => [
      ...words,
      word,
    ])
    .option("--chi <limit>", "the most chi that the call may use")
    .option("--json", "print the receipt as JSON")
    .action(async (file, call, options) => (await import("./run.js")).run(file, call, options));

  program
    .command("lint")
    .description("check contracts for errors and pitfalls")
    .argument("<files...>", "the contracts")
    .option("--json", "print the findings as JSON")
    .action(async (files, options) => (await import("./lint.js")).lintFiles(files, options));
}
