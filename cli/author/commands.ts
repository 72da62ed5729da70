import { type Command, Option } from "commander";
import { rulesOption } from "../rules.js";
import { withInspectOptions } from "./inspect.js";

const collect = (word: string, words: readonly string[] = []): string[] => [...words, word];

const RUN_HELP = `
Without a function, the arguments go to the constructor and the receipt is the
deployment's. A contract that is imported is deployed first, from the file of
its name in the same folder: con_token from token.py or con_token.py.
Without such a file, currency is a stand-in in which every account is funded.

Examples:
  kiln run token.py transfer amount=2.5 to=bea --arg supply=100
  kiln run pool.py quote amount=10 --with con_gold=token.py --arg con_gold.supply=100`;

export function defineAuthorCommands(program: Command): void {
  program
    .command("init")
    .description("start a project with one contract and a passing test")
    .argument("[directory]", "where to put it", ".")
    .option("--json", "print the directory and the files as JSON")
    .action(async (directory, options) => (await import("./init.js")).init(directory, options));

  const run = program
    .command("run")
    .description("deploy a contract in memory, call it, and print the receipt")
    .argument("<file>", "the contract")
    .argument("[call...]", "a function, then its arguments: n=20 amount=2.5 to=bea tags='[1,2]'")
    .option("--signer <name>", "who deploys and calls", "sys")
    .option("--name <name>", "the name to deploy under (default: con_ and the file's)")
    .option("--arg <[contract.]name=value>", "an argument of a constructor; may be repeated", collect)
    .option("--with <[name=]file>", "another contract to deploy first; may be repeated", collect)
    .option("--now <time>", "the block's time, such as 2030-01-31T12:00:00")
    .option("--block-num <height>", "the block's height")
    .option("--chain-id <id>", "the chain's id")
    .option("--chi <limit>", "the most chi that the call may use")
    .option("--fork <url>", "start from the state and the last block of the node with this RPC")
    .addOption(rulesOption());
  withInspectOptions(run)
    .option("--json", "print the receipt as JSON")
    .addHelpText("after", RUN_HELP)
    .action(async (file, call, options) => (await import("./run.js")).run(file, call, options));

  program
    .command("coverage")
    .description("run a test suite, and report which lines and branches of its contracts ran")
    .usage("[options] -- <command...>")
    .argument("<command...>", "such as pytest, or npx vitest run")
    .option("--include <path>", "report only this contract, or those in this folder; may be repeated", collect)
    .option("--lcov <file>", "where to write the report as LCOV", "coverage/contracts.info")
    .option("--fail-under <percent>", "fail if less of the lines, or of the branches, is covered")
    .option("--json", "print the report as JSON, and the command's output on standard error")
    .action(async (command, options) => (await import("./coverage.js")).coverage(command, options));

  program
    .command("lint")
    .description("check contracts for errors and pitfalls")
    .argument("<files...>", "contracts, or folders of them")
    .addOption(rulesOption())
    .option("-w, --watch", "check again whenever one changes")
    .option("--json", "print the findings as one line of JSON")
    .action(async (files, options) => (await import("./lint.js")).lintFiles(files, options));

  program
    .command("types")
    .description("generate a typed client for kilnvm/testing from a contract's exports and events")
    .argument("<path>", "a contract, or a folder of them")
    .addOption(rulesOption())
    .option("-o, --output <path>", "the file to write instead of printing, or for a folder, the folder to write into")
    .action(async (path, options) => (await import("./types.js")).writeTypes(path, options));

  program
    .command("stubs")
    .description("write the stubs and settings with which pyright understands contracts")
    .argument("[directory]", "the project's root", ".")
    .action(async (directory) => (await import("./stubs.js")).writeStubs(directory));

  program
    .command("playground")
    .description("serve a page on which to write and run contracts in a browser")
    .option("--port <number>", "the port on 127.0.0.1; a browser keeps your work apart for each", "8642")
    .addOption(new Option("-o, --output <directory>", "write the page there, for any web server").conflicts("port"))
    .action(async (options) => (await import("./playground.js")).playground(options));

  program
    .command("lsp")
    .description("serve diagnostics and hover to an editor, by the Language Server Protocol")
    .addOption(rulesOption())
    .option("--stdio", "speak on standard input and output, as it always does; some editors pass this")
    .addOption(new Option("--clientProcessId <id>", "end when that process does").hideHelp())
    .action(async (options) => {
      const { serve } = await (await import("../../author/index.js")).loadServer();
      serve(process.stdin, process.stdout, options);
    });
}
