import { type Command, Option } from "commander";

export function defineCompileCommands(program: Command): void {
  program
    .command("compile")
    .description("compile a contract")
    .argument("<file>", "the contract")
    .addOption(new Option("--emit <form>", "what to give").choices(["bytecode", "wat", "wasm", "abi"]))
    .option("-o, --output <directory>", "write files there: every form, unless --emit names one")
    .action(async (file, options) => (await import("./compile.js")).compileFile(file, options));
}
