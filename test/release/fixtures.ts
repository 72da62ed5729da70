import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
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

export function unpackHome(home: string): string {
  for (const [name, content] of Object.entries<string>(readFixture("home.json").files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), content, "base64");
  }
  return home;
}
