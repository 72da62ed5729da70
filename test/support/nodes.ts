import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { KILN, Program } from "#dist/bench/node/processes.js";

const root = mkdtempSync(join(tmpdir(), "kiln-node-"));

afterAll(async () => {
  await Program.killAll();
  rmSync(root, { recursive: true, force: true });
});

export const scratch = () => mkdtempSync(join(root, "t"));

/** Runs a `kiln node` command that ends by itself. */
export const kilnNode = (...words) =>
  new Promise((resolve) => {
    execFile(process.execPath, [KILN, "node", ...words], { cwd: root, timeout: 60_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });

export const ANY_PORTS = ["--rpc", "0", "--metrics", "0"];

export const decoded = (base64) => JSON.parse(Buffer.from(base64, "base64").toString());

export const simulationPath = (contract, name, kwargs = {}, sender = "alice") =>
  `/simulate_tx/${Buffer.from(JSON.stringify({ sender, contract, function: name, kwargs })).toString("hex")}`;

export const GAME = `rolls = Hash()
last = Variable()
Rolled = LogEvent("Rolled", {"player": indexed(str), "value": int})

@export
def roll(sides: int):
    random.seed()
    assert sides > 1, "Too few sides"
    value = random.randint(1, sides)
    rolls[ctx.caller, block_num] = value
    last.set({"time": now, "hash": block_hash})
    Rolled({"player": ctx.caller, "value": value})
    return value

@export
def spin(turns: int):
    total = 0
    while turns > 0:
        total = (total * 31 + turns) % 1000003
        turns -= 1
    return total
`;
