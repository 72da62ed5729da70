// Installs the dependencies if they are absent, then builds dist/. Arguments go to the runtime's build.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(`${root}node_modules/assemblyscript`)) {
  run("npm", ["ci", "--ignore-scripts", "--include=dev"], { shell: process.platform === "win32" });
}
run(process.execPath, ["node_modules/typescript/bin/tsc"]);
const builds = process.argv.length > 2 ? process.argv.slice(2) : ["release"];
run(process.execPath, ["dist/runtime-asm/build/main.js", ...builds]);
