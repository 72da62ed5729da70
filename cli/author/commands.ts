import type { Command } from "commander";
import { rulesOption } from "../rules.js";

const collect = (word: string, words: readonly string[] = []): string[] => [...words, word];

const RUN_HELP = `
Without a function, the arguments go to the constructor and the receipt is the
deployment's. A contract that is imported is deployed first, from the file of
its name in the same folder: con_token from token.py or con_token.py.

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

  program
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
    .addOption(rulesOption())
    .option("--profile", "show gas by function and by line, and write a flame graph")
    .option("--flame-graph <file>", "profile, and write the graph there (default: NAME.speedscope.json)")
    .option("--json", "print the receipt as JSON")
    .addHelpText("after", RUN_HELP)
    .action(async (file, call, options) => (await import("./run.js")).run(file, call, options));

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
    .argument("<file>", "the contract")
    .addOption(rulesOption())
    .option("-o, --output <file>", "write the TypeScript there instead of printing it")
    .action(async (file, options) => (await import("./types.js")).writeTypes(file, options));
}
