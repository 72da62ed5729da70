import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { scratch } from "../chain/support/directories.js";

const bytesOf = (name: string) =>
  brotliDecompressSync(readFileSync(new URL(`../fixtures/release-1/${name}.br`, import.meta.url)));

export const readFixture = (name: string) => JSON.parse(bytesOf(name).toString());

/** Writes a fixture into a new directory, and gives the file's path. */
export function unpackFixture(name: string, as = name): string {
  const path = join(scratch(), as);
  writeFileSync(path, bytesOf(name));
  return path;
}
