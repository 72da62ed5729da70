import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { PEERS } from "./processes.js";

/** Installs a package of conda-forge if it is not there yet, and gives the folder of its programs. It needs micromamba. */
export async function installFromConda(name: string, version: string): Promise<string | undefined> {
  const directory = join(PEERS, `${name}-${version}`);
  const marker = join(directory, "installed");
  if (!existsSync(marker)) {
    const words = [
      "create",
      "--yes",
      "--quiet",
      "--prefix",
      directory,
      "--channel",
      "conda-forge",
      `${name}=${version}`,
    ];
    try {
      await promisify(execFile)("micromamba", words);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
    writeFileSync(marker, "");
  }
  return join(directory, "bin");
}
