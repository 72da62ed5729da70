// One file holds the gas of a whole suite's named transactions. Its test files run in parallel, so it is changed
// under a lock.
import { closeSync, constants, existsSync, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { decodeText } from "../../compiler/source/index.js";
import { type Json, naturalOf, parseJson } from "../../vm/index.js";

export interface GasSnapshotOptions {
  /** `gas-snapshot.json` in the working directory, unless given. */
  readonly file?: string;
}

const UPDATE = "KILN_UPDATE_GAS";
const LOCK = { tries: 2000, pauseMs: 5 };

const isSet = (variable: string): boolean => !["", "0", "false"].includes(process.env[variable] ?? "");

function parse(bytes: Uint8Array, file: string): Map<string, number> {
  const refuse = (cause: string): Error =>
    new Error(`Cannot read ${file}: ${cause}. Correct it, or delete it to record it anew`);
  let json: Json;
  try {
    json = parseJson(decodeText(bytes).trim() || "{}");
  } catch (error) {
    throw refuse((error as Error).message);
  }
  if (!(json instanceof Map)) throw refuse("it is not a JSON object");
  return new Map(
    Array.from(json, ([name, value]) => {
      const gas = naturalOf(value);
      if (gas === undefined) throw refuse(`the gas of ${JSON.stringify(name)} is not a whole number`);
      return [name, gas];
    }),
  );
}

function format(entries: ReadonlyMap<string, number>): string {
  const lines = [...entries.keys()].sort().map((name) => `  ${JSON.stringify(name)}: ${entries.get(name)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Closing the descriptor gives up the lock. */
function lock(descriptor: number, file: string): void {
  const { tryLock }: typeof import("fs-native-extensions") = createRequire(import.meta.url)("fs-native-extensions");
  for (let tries = 0; !tryLock(descriptor); tries++) {
    if (tries === LOCK.tries) throw new Error(`Cannot write ${file}: another process keeps it locked`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK.pauseMs);
  }
}

function refuseRise(name: string, gas: number, recorded: number | undefined, file: string): void {
  if (recorded === undefined || gas <= recorded) return;
  const rise = `from ${recorded} to ${gas} (+${gas - recorded})`;
  throw new Error(`The gas of ${JSON.stringify(name)} rose ${rise}. To accept that in ${file}, run with ${UPDATE}=1`);
}

/**
 * Throws if a transaction takes more gas than the file records under this name. A new name or a fall is recorded. In
 * CI the file is only read, and a name that it lacks is an error.
 */
export function checkGas(
  name: string,
  { gas }: { readonly gas: number },
  { file = "gas-snapshot.json" }: GasSnapshotOptions = {},
): void {
  if (!Number.isSafeInteger(gas)) throw new TypeError("checkGas takes a receipt, such as `send` gives");
  if (isSet("CI") && !isSet(UPDATE)) {
    const recorded = existsSync(file) ? parse(readFileSync(file), file).get(name) : undefined;
    if (recorded === undefined)
      throw new Error(`${file} lacks ${JSON.stringify(name)}. Run with ${UPDATE}=1, and commit the file`);
    refuseRise(name, gas, recorded, file);
    return;
  }
  mkdirSync(dirname(file), { recursive: true });
  const descriptor = openSync(file, constants.O_RDWR | constants.O_CREAT);
  try {
    lock(descriptor, file);
    const entries = parse(readFileSync(descriptor), file);
    if (!isSet(UPDATE)) refuseRise(name, gas, entries.get(name), file);
    if (entries.get(name) === gas) return;
    ftruncateSync(descriptor, writeSync(descriptor, format(entries.set(name, gas)), 0));
  } finally {
    closeSync(descriptor);
  }
}
