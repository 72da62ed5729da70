// Installs the dependencies if they are absent, then builds dist/. Arguments go to the runtime's build.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** What a source that is gone has left behind must not be run, packed or fingerprinted. */
function removeOrphans() {
  for (const name of readdirSync(`${root}dist`, { recursive: true })) {
    const source = name.replace(/\.(js|d\.ts)$/, ".ts");
    if (source !== name && !name.startsWith("playground") && !existsSync(root + source)) rmSync(`${root}dist/${name}`);
  }
}

/** Names this compiler in the cache of compiled contracts. */
function writeFingerprint() {
  const hash = createHash("sha256").update(JSON.parse(readFileSync(`${root}package.json`)).dependencies.binaryen);
  for (const folder of ["compiler", "gas", "runtime-asm/abi"]) {
    const files = readdirSync(`${root}dist/${folder}`, { recursive: true }).filter((name) => name.endsWith(".js"));
    for (const name of files.sort()) hash.update(readFileSync(`${root}dist/${folder}/${name}`));
  }
  writeFileSync(`${root}dist/compiler/fingerprint`, hash.digest("hex"));
}

if (!existsSync(`${root}node_modules/assemblyscript`)) {
  run("npm", ["ci", "--ignore-scripts", "--include=dev"], { shell: process.platform === "win32" });
}
run(process.execPath, ["node_modules/typescript/bin/tsc"]);
removeOrphans();
writeFingerprint();
const builds = process.argv.length > 2 ? process.argv.slice(2) : ["release"];
run(process.execPath, ["dist/runtime-asm/build/main.js", ...builds]);
run(process.execPath, ["dist/tools/browser/main.js"]);
