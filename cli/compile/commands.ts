import { type Command, Option } from "commander";
import { rulesOption } from "../rules.js";

export function defineCompileCommands(program: Command): void {
  program
    .command("compile")
    .description("compile contracts, or link them into a Wasm component")
    .argument("[files...]", "the contracts")
    .addOption(new Option("--emit <form>", "what to give").choices(["bytecode", "wat", "wasm", "abi"]))
    .addOption(new Option("--component", "link the contracts and the runtime into one component").conflicts("emit"))
    .option("--stored <file>", "with --component: also link these exact sources, one JSON string a line")
    .addOption(rulesOption())
    .option("-o, --output <directory>", "write files there: every form, unless --emit or --component names one")
    .action(async (files, options) => (await import("./compile.js")).compileFiles(files, options));
}
