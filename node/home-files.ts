// Writes the files of a new home. It never replaces one.
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { demand, NodeError } from "./errors.js";
import { FILES } from "./home.js";
import type { Account, CometKey } from "./keys.js";
import { type NodePlan, renderSettings } from "./template.js";

export interface HomeContents {
  validatorKey: CometKey;
  nodeKey: CometKey;
  /** The document, or its text. */
  genesis: object | string;
  plan: NodePlan;
  accounts?: Account[];
}

export const PORTS = { peer: 26_656, metrics: 9108, perNode: 10 };
export const SECRET_MODE = 0o600;

export function demandPorts(basePort: number, metricsPort: number, nodes: number): void {
  demand(basePort >= 1 && basePort + nodes * PORTS.perNode <= 65_536, `the ports from ${basePort} do not fit`);
  demand(metricsPort >= 1 && metricsPort + nodes <= 65_536, `the ports from ${metricsPort} do not fit`);
}

export function refuseOccupied(home: string): void {
  if (existsSync(home) && !statSync(home).isDirectory()) throw new NodeError(`${home} is not a directory`);
  for (const folder of ["config", "data"].map((name) => join(home, name))) {
    if (!existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0)) continue;
    throw new NodeError(`${folder} exists, and may hold a node's keys or state: choose another home, or remove it`);
  }
}

export function writeHome(home: string, { validatorKey, nodeKey, genesis, plan, accounts }: HomeContents): void {
  const write = (file: string, content: string | object, mode: number): void =>
    writeNew(join(home, file), content, mode);
  write(FILES.validatorKey, validatorKey, SECRET_MODE);
  write(FILES.nodeKey, { priv_key: nodeKey.priv_key }, SECRET_MODE);
  write(FILES.validatorState, { height: "0", round: 0, step: 0 }, SECRET_MODE);
  if (accounts?.length) write(FILES.accounts, accounts, SECRET_MODE);
  write(FILES.genesis, genesis, 0o644);
  write(FILES.settings, renderSettings(plan), 0o644);
  mkdirSync(join(home, FILES.patches), { recursive: true });
  if (!existsSync(join(home, ".gitignore"))) write(".gitignore", "/config/*_key*.json\n/data/\n", 0o644);
}

/** An object is written as JSON. */
export function writeNew(file: string, content: string | object, mode: number): void {
  const text = typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`;
  if (existsSync(file)) throw new NodeError(`${file} exists: choose another name, or remove it`);
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, text, { mode, flag: "wx" });
  } catch (error) {
    throw new NodeError(`cannot write ${file}: ${(error as Error).message}`);
  }
}
