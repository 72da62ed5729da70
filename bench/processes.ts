import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path from the project's root. */
export const projectPath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const KILN: readonly string[] = [process.execPath, projectPath("bin/kiln.js")];

/** A process did not end well. The message is the last that it said. */
export class ProcessError extends Error {}

let folder: string | undefined;

/** A path in a folder that goes when the process ends. */
export function scratchPath(name: string): string {
  if (!folder) {
    const made = mkdtempSync(join(tmpdir(), "kiln-bench-"));
    process.on("exit", () => rmSync(made, { recursive: true, force: true }));
    folder = made;
  }
  return join(folder, name);
}

/** Runs a command to its end. Its output goes to a descriptor, or nowhere. */
export function runCommand([command, ...args]: readonly string[], output: number | "ignore" = "ignore"): void {
  const { status, stderr, error } = spawnSync(command, args, {
    stdio: ["ignore", output, "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0)
    throw new ProcessError(error?.message ?? stderr.trim().split("\n").at(-1) ?? `exit status ${status}`);
}

/** Through a file, since a pipe would make the command wait for its reader. */
export function outputOf(command: readonly string[]): string[] {
  const path = scratchPath("output");
  const descriptor = openSync(path, "w");
  try {
    runCommand(command, descriptor);
  } finally {
    closeSync(descriptor);
  }
  return readFileSync(path, "utf8").split("\n").slice(0, -1);
}
