// Each command loads only when it runs, so that none pays for another's imports.
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { defineAuthorCommands } from "./author/commands.js";
import { defineChainCommands } from "./chain/commands.js";
import { defineCompileCommands } from "./compile/commands.js";
import { ExitCode, UserError } from "./errors.js";
import { defineGovernanceCommands } from "./governance/commands.js";
import { defineKeyCommands } from "./key/commands.js";
import { defineNodeCommands } from "./node/commands.js";
import { defineValidatorCommands } from "./validators/commands.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

const program = new Command("kiln")
  .description("Compile and run Xian's Python contracts as gas-metered WebAssembly")
  .version(version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? ExitCode.success : ExitCode.usage));

defineAuthorCommands(program);
defineCompileCommands(program);
defineChainCommands(program);
defineNodeCommands(program);
defineKeyCommands(program);
defineValidatorCommands(program);
defineGovernanceCommands(program);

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
