// The options that commands over RPC share. This file is loaded with every command, so it imports nothing heavy.
import { type Command, InvalidArgumentError } from "commander";

export interface ReadOptions {
  rpc: string;
  json?: boolean;
}

export interface SigningOptions extends ReadOptions {
  key: string;
  chi?: number;
  /** In seconds. */
  wait: number;
}

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

export const reading = (command: Command): Command =>
  command.option("--rpc <url>", "a node's RPC", "http://127.0.0.1:26657").option("--json", "print JSON");

export const signing = (command: Command): Command =>
  reading(command)
    .requiredOption("--key <file>", "the file of the private key that signs")
    .option("--chi <limit>", "the chi to supply (default: from a simulation)", wholeNumber)
    .option("--wait <seconds>", "how long to wait for a block", wholeNumber, 60);
