import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

function digestOf(paths: readonly string[]): string {
  const hash = createHash("sha1");
  for (const path of paths) hash.update(existsSync(path) ? readFileSync(path) : "absent");
  return hash.digest("hex");
}

/**
 * Runs `make`, which gives the files that it read and wrote, unless all those of its last run are as they were then.
 * The stamp is their digest and their paths, a line each.
 */
export async function unlessFresh(stamp: string, make: () => Promise<string[]> | string[]): Promise<void> {
  const [digest, ...known] = existsSync(stamp) ? readFileSync(stamp, "utf8").split("\n") : [];
  if (digest === digestOf(known)) return;
  const paths = await make();
  writeFileSync(stamp, [digestOf(paths), ...paths].join("\n"));
}
