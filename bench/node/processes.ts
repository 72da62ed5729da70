// Real nodes on loopback, for the benchmark and for the tests.
import { type ChildProcess, execFile, type SpawnOptions, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const COMETBFT_VERSION = "v0.38.27";
const KEPT_OUTPUT = 100_000;

export const KILN = join(ROOT, "bin/kiln.js");
export const PEERS = join(ROOT, ".cache/peers");

/** Builds CometBFT if it is not there yet, and gives its path. */
export async function installCometBft(): Promise<string> {
  const directory = join(PEERS, `cometbft-${COMETBFT_VERSION}`);
  const program = join(directory, "cometbft");
  if (existsSync(program)) return program;
  const name = `github.com/cometbft/cometbft/cmd/cometbft@${COMETBFT_VERSION}`;
  await promisify(execFile)("go", ["install", name], {
    cwd: ROOT,
    env: { ...process.env, GOBIN: directory },
  });
  return program;
}

const running = new Set<Program>();
process.on("exit", () => {
  for (const { child } of running) child.kill("SIGKILL");
});

/** A process that ends with this one at the latest. */
export class Program {
  readonly child: ChildProcess;
  /** The exit code, or null after a signal. */
  readonly ended: Promise<number | null>;
  /** The latest part of both streams. */
  output = "";

  constructor(command: string, words: string[], cwd?: string, options: SpawnOptions = {}) {
    this.child = spawn(command, words, { ...options, cwd, stdio: ["ignore", "pipe", "pipe"] });
    const keep = (text: unknown): unknown => (this.output = `${this.output}${text}`.slice(-KEPT_OUTPUT));
    for (const stream of [this.child.stdout!, this.child.stderr!]) stream.on("data", keep);
    running.add(this);
    this.ended = new Promise((resolve) => this.child.on("error", keep).once("close", resolve));
    void this.ended.then(() => running.delete(this));
  }

  static async killAll(): Promise<void> {
    await Promise.all([...running].map((program) => program.stop("SIGKILL")));
  }

  says(pattern: RegExp): Promise<RegExpExecArray> {
    return this.until(`output like ${pattern}`, () => pattern.exec(this.output));
  }

  /** Polls until `probe` gives something. It gives up, with the program's output, if the program ends first. */
  async until<T>(what: string, probe: () => T | Promise<T>): Promise<NonNullable<T>> {
    const deadline = Date.now() + 120_000;
    for (;;) {
      const alive = running.has(this);
      const found = await probe();
      if (found) return found;
      if (!alive || Date.now() > deadline) throw new Error(`Gave up waiting for ${what}:\n${this.output.slice(-4000)}`);
      await setTimeout(25);
    }
  }

  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Runs `kiln node`, and gives the addresses from its log once it listens. */
export async function startKiln(
  words: string[],
  cwd?: string,
): Promise<Program & { service: string; metrics: string }> {
  const program = new Program(process.execPath, [KILN, "node", ...words], cwd);
  const [, service, metrics] = await program.says(/Listening (?:rpc|abci)=(\S+)(?: metrics=(\S+))?.*\n/);
  return Object.assign(program, { service, metrics });
}

/** The first of so many free ports in a row. They lie below those that the system gives to outgoing connections. */
export async function freePorts(count: number): Promise<number> {
  const isFree = (port: number): Promise<boolean> =>
    new Promise((resolve) => {
      const server = createServer().once("error", () => resolve(false));
      server.listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
    });
  for (;;) {
    const first = randomInt(10_000, 26_000 - count);
    const free = await Promise.all(Array.from({ length: count }, (_, index) => isFree(first + index)));
    if (free.every(Boolean)) return first;
  }
}

/** Changes settings that the home's config.toml has a line for. */
export function configure(home: string, settings: Record<string, unknown>): void {
  const file = join(home, "config/config.toml");
  let text = readFileSync(file, "utf8");
  for (const [name, value] of Object.entries(settings)) {
    const line = new RegExp(`^${name} = .*`, "m");
    if (!line.test(text)) throw new Error(`${file} has no setting ${name}`);
    text = text.replace(line, () => `${name} = ${JSON.stringify(value)}`);
  }
  writeFileSync(file, text);
}
