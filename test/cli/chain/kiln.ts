import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const KILN = fileURLToPath(new URL("../../../bin/kiln.js", import.meta.url));

/** Runs the command to its end. `through` is a shell's way to run it, as "$@". */
export async function kiln(words, { input = "", through = 'exec "$@"', env = {} } = {}) {
  const child = spawn("sh", ["-c", through, "sh", process.execPath, KILN, ...words], {
    env: { ...process.env, ...env },
  });
  const printed = { stdout: "", stderr: "" };
  for (const name in printed) child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  child.stdin.on("error", () => {}).end(input);
  const [status] = await once(child, "close");
  return { status, ...printed };
}

/** `kiln replay -`, to be asked one step at a time. */
export function dialogue(...options) {
  const child = spawn(process.execPath, [KILN, "replay", "-", ...options], { stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const stop = (signal) => {
    signal ? child.kill(signal) : child.stdin.end();
    return closed;
  };
  onTestFinished(() => stop("SIGKILL"));
  const ask = async (step) => {
    child.stdin.write(script(step));
    return JSON.parse((await lines.next()).value);
  };
  return { ask, stop };
}

export const script = (...steps) => steps.map((step) => `${JSON.stringify(step)}\n`).join("");

export const receiptsOf = ({ stdout }) => stdout.match(/.+/g)?.map((line) => JSON.parse(line)) ?? [];
