import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const example = (name) => join(root, "examples", name);

/** A folder of files that lasts for one test. Its path has a space in it. */
export function folder(files = {}) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "kiln authors ")));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (name, contents) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  const node = (script, ...args) =>
    spawnSync(process.execPath, [join(root, script), ...args], { cwd, encoding: "utf8" });
  return {
    cwd,
    write,
    node,
    kiln: (...args) => node("bin/kiln.js", ...args),
    start: (...args) => spawn(process.execPath, [join(root, "bin/kiln.js"), ...args], { cwd }),
    /** Stands in for `npm install`. */
    link() {
      mkdirSync(join(cwd, "node_modules"));
      symlinkSync(root, join(cwd, "node_modules/kilnvm"), "junction");
      symlinkSync(join(root, "node_modules/vitest"), join(cwd, "node_modules/vitest"), "junction");
    },
  };
}
