import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { installFromConda } from "#dist/bench/node/conda.js";
import { PEERS } from "#dist/bench/node/processes.js";

const run = promisify(execFile);
/** It needs Python 3.14, which micromamba installs. Without that, pip takes the newest for the machine's Python. */
const NEWEST = "0.5.2";

/** Gives a Python that has Xian's SDK. KILN_SDK_PYTHON names one to use as it is. */
export async function installSdk() {
  if (process.env.KILN_SDK_PYTHON) return process.env.KILN_SDK_PYTHON;
  const directory = join(PEERS, `xian-tech-py-${NEWEST}`);
  const [python, marker] = [join(directory, "bin/python"), join(directory, "installed")];
  if (existsSync(marker)) return python;
  await run(join((await installFromConda("python", "3.14")) ?? "", "python3"), ["-m", "venv", "--clear", directory]);
  await run(python, ["-m", "pip", "install", "--quiet", "--no-compile", `xian-tech-py<=${NEWEST}`]);
  writeFileSync(marker, "");
  return python;
}

export async function sdkSession(python, url, privateKey) {
  const script = fileURLToPath(new URL("sdk_session.py", import.meta.url));
  const { stdout } = await run(python, [script, url, privateKey, "con_counter"], { timeout: 200_000 });
  return JSON.parse(stdout);
}
