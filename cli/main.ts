// Each command loads only when it runs, so that none pays for another's imports.
import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { ExitCode, UserError } from "./errors.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

const program = new Command("kiln")
  .description("Compile and run Xian's Python contracts as gas-metered WebAssembly")
  .version(version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? ExitCode.success : ExitCode.usage));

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
  .action(async (file, call, options) => (await import("./commands/run.js")).run(file, call, options));

program
  .command("compile")
  .description("compile a contract")
  .argument("<file>", "the contract")
  .addOption(new Option("--emit <form>", "what to give").choices(["bytecode", "wat", "wasm", "abi"]))
  .option("-o, --output <directory>", "write files there: every form, unless --emit names one")
  .action(async (file, options) => (await import("./commands/compile.js")).compileFile(file, options));

program
  .command("lint")
  .description("check contracts for errors and pitfalls")
  .argument("<files...>", "the contracts")
  .option("--json", "print the findings as JSON")
  .action(async (files, options) => (await import("./commands/lint.js")).lintFiles(files, options));

program
  .command("replay")
  .description("run a script of steps, and print a receipt for each")
  .argument("<script>", "a file of JSON lines, or - for standard input")
  .addOption(new Option("--engine <mode>", "what runs the contracts").choices(["wasm", "interpreter"]).default("wasm"))
  .action(async (script, options) => (await import("./commands/replay.js")).replay(script, options));

// A reader that has seen enough, such as `head`, is no error.
const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException)?.code === "EPIPE";

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof UserError) {
    console.error(error.message);
    process.exitCode = error.exitCode;
  } else if (!isClosedPipe(error)) throw error;
}
