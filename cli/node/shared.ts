import { ChainError } from "../../chain/index.js";
import { Home, NodeError } from "../../node/index.js";
import { UserError } from "../errors.js";
import { readText } from "../source.js";

export const openHome = (directory: string): Home => new Home(directory, readText);

/** Runs a command, and reports what its operator can put right without a stack. */
export async function operating(command: () => void | Promise<void>): Promise<void> {
  try {
    await command();
  } catch (error) {
    const isOperators = error instanceof NodeError || error instanceof ChainError || "syscall" in Object(error);
    throw isOperators ? new UserError((error as Error).message) : error;
  }
}

/** A word as a POSIX shell must be given it. */
export const shellWord = (word: string): string =>
  /^[\w./:@=+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
