import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ChainError, type Json, JsonError, JsonNumber, parseJson, writeJson } from "../chain/index.js";
import { isBare, type Request, readAppState, toTimestamp, type ValidatorUpdate } from "./abci/index.js";
import { NodeError } from "./errors.js";
import { type Account, accountIn, type CometIdentity, identityOf } from "./keys.js";
import type { Settings } from "./settings.js";
import { parseSettings } from "./settings-file.js";

/** A node's home is also CometBFT's, so one directory serves both programs. */
export const FILES = {
  settings: "config/config.toml",
  genesis: "config/genesis.json",
  accounts: "config/development_keys.json",
  validatorKey: "config/priv_validator_key.json",
  nodeKey: "config/node_key.json",
  patches: "config/state-patches",
  validatorState: "data/priv_validator_state.json",
  state: "data/kiln",
  listeners: "data/listeners",
  history: "data/history",
  developmentBlocks: "data/development",
  cometBlocks: "data/blockstore.db",
} as const;

export type ReadText = (file: string) => string;

export interface GenesisFile {
  text: string;
  /** Their addresses. */
  validators: string[];
  request: Request<"initChain">;
  /** The state of a file in Xian's form, as JSON. CometBFT does not pass it on in InitChain. */
  xianState?: string;
  /** Whether `app_state` has a state or contracts, and so takes the place of `xianState`. */
  hasAppState: boolean;
  /** CometBFT's cap on the chi that a block's transactions supply, or -1. */
  maxGas: number;
}

export class Home {
  constructor(
    readonly directory: string,
    private readonly readText: ReadText,
  ) {}

  path(name: keyof typeof FILES): string {
    return join(this.directory, FILES[name]);
  }

  has(name: keyof typeof FILES): boolean {
    return existsSync(this.path(name));
  }

  /** The shared files that Kiln can read and CometBFT cannot. Its own error would not say why. */
  misencoded(): string[] {
    const files = (["settings", "genesis"] as const).filter((name) => this.has(name)).map((name) => this.path(name));
    return files.filter((file) => {
      const bytes = readFileSync(file);
      return !isUtf8(bytes) || bytes.includes(0) || bytes.toString("utf8", 0, 3) === "\ufeff";
    });
  }

  /** Without a file, every setting has its default. */
  settings(): Settings {
    return parseSettings(this.has("settings") ? this.readText(this.path("settings")) : "", this.path("settings"));
  }

  /** The public part of one of CometBFT's key files, if the home has it in the form that CometBFT writes. */
  identity(name: "validatorKey" | "nodeKey"): CometIdentity | undefined {
    try {
      const pair = Buffer.from(JSON.parse(this.readText(this.path(name))).priv_key.value, "base64");
      return pair.length === 64 ? identityOf(pair.subarray(32)) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The validator's key, which is also its account's. */
  account(): Account | undefined {
    return this.has("validatorKey") ? accountIn(this.readText(this.path("validatorKey"))) : undefined;
  }

  /** CometBFT's genesis file, and the InitChain request that CometBFT would make of it. */
  genesis(): GenesisFile {
    const file = this.path("genesis");
    if (!this.has("genesis")) throw new NodeError(`${file} is missing: \`kiln node init\` writes a whole home`);
    return parseGenesisFile(this.readText(file), file);
  }
}

export function parseGenesisFile(text: string, file: string): GenesisFile {
  try {
    return inGenesisFile(file, () => {
      const document = parseJson(text);
      if (!(document instanceof Map)) throw new ChainError("genesis", "a genesis is a JSON object");
      const request = initChainRequest(document);
      const hasAppState = !isBare(readAppState(request));
      const listed = document.get("validators");
      const validators = Array.isArray(listed) ? listed.map((each) => String(member(each, "address"))) : [];
      return { text, validators, request, xianState: xianStateOf(document), hasAppState, maxGas: maxGasOf(document) };
    });
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new NodeError(`${file}:${text.slice(0, error.offset).split("\n").length}: not JSON: ${error.reason}`);
  }
}

/** Words what is wrong with a genesis as a mistake in this file. */
export function inGenesisFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ChainError)) throw error;
    // The parser's line is one of app_state as it is sent, and not of the file.
    throw new NodeError(`${file}: ${error.message.replace(/^genesis, line \d+/, "app_state")}`);
  }
}

function member(value: Json | undefined, name: string): Json | undefined {
  return value instanceof Map ? value.get(name) : undefined;
}

/** CometBFT has defaults only for a file with no `consensus_params` at all. */
function maxGasOf(document: Json): number {
  const parameters = member(document, "consensus_params") ?? null;
  if (parameters === null) return -1;
  const given = member(member(parameters, "block"), "max_gas") ?? "0";
  const maxGas = Number(given instanceof JsonNumber ? given.text : given);
  return Number.isInteger(maxGas) ? maxGas : -1;
}

/** The other members of `abci_genesis` describe Xian's own block. A missing list becomes null, which is refused later. */
function xianStateOf(document: Json): string | undefined {
  const state = member(document, "abci_genesis") ?? null;
  if (state === null) return undefined;
  const lists = { genesis: member(state, "genesis") ?? null, nonces: member(state, "nonces") ?? [] };
  return writeJson(new Map(Object.entries(lists)));
}

/** CometBFT refuses a file whose validators are malformed, so here they are only left out. */
function validatorsOf(listed: Json): ValidatorUpdate[] {
  return (Array.isArray(listed) ? listed : []).flatMap((validator) => {
    const [key, given] = [member(member(validator, "pub_key"), "value"), member(validator, "power")];
    const power = Number(given instanceof JsonNumber ? given.text : given);
    return typeof key === "string" && power > 0 ? { key: { ed25519: Buffer.from(key, "base64") }, power } : [];
  });
}

function initChainRequest(document: Map<string, Json>): Request<"initChain"> {
  const field = (name: string): Json => document.get(name) ?? null;
  const demand = (name: string, condition: boolean, expected: string): void => {
    if (!condition) throw new ChainError("genesis", `${name} must be ${expected}, not ${writeJson(field(name))}`);
  };
  const [chainId, time, height] = ["chain_id", "genesis_time", "initial_height"].map(field);
  const initialHeight = Number(height instanceof JsonNumber ? height.text : height);
  demand("chain_id", typeof chainId === "string" && chainId !== "", "a name");
  const isTime =
    typeof time === "string" && /^\d{4}-.*T.*(Z|[+-]\d\d:\d\d)$/.test(time) && !Number.isNaN(Date.parse(time));
  demand("genesis_time", isTime, 'a time such as "2026-01-31T12:00:00Z"');
  demand("initial_height", Number.isSafeInteger(initialHeight) && initialHeight >= 0, "a whole number");
  return {
    chainId: chainId as string,
    time: toTimestamp(new Date(time as string)),
    initialHeight,
    validators: validatorsOf(field("validators")),
    appState: Buffer.from(writeJson(field("app_state"))),
  };
}
