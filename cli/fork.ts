// The commands' way to a node's state.
import { type Fork, loadFork, nodeUrl, printable } from "../author/index.js";
import { UserError } from "./errors.js";

/** The message does not repeat the address, which may hold a password. */
export function urlOf(address: string, option: string): string {
  const url = nodeUrl(address);
  if (url) return url;
  throw new UserError(`${option} takes a URL such as http://127.0.0.1:26657`);
}

export const openFork = (address: string, option = "--fork"): Fork => new (loadFork().Fork)(urlOf(address, option));

/** Runs a command that reads a node, and reports a failure to read it without a stack. */
export async function forking<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const isOurs = error instanceof Error && ["ForkError", "ChainError"].includes(error.name);
    throw isOurs ? new UserError(printable(error.message)) : error;
  }
}
