// The two commands by which operators who share no private key start a network.
import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import {
  type GenesisOptions,
  type GenesisValidator,
  genesisDocument,
  type JoinOptions,
  joinNetwork,
  writeNew,
} from "../../node/index.js";
import { UserError } from "../errors.js";
import { readKeyFile } from "../rpc/keys.js";
import { readText } from "../source.js";
import { parseFund, startCommands } from "./init.js";
import { openHome, operating } from "./shared.js";

const sha256Of = (file: string): string => hash("sha256", readFileSync(file));

export function genesis(
  file: string,
  options: GenesisOptions & { validator: string[]; fund?: string[] },
): Promise<void> {
  return operating(() => {
    const validators = options.validator.map(parseValidator);
    writeNew(file, genesisDocument(validators, { ...options, funds: options.fund?.map(parseFund) }), 0o644);
    console.log(`Wrote the genesis of chain ${options.chainId} to ${file}. Its SHA-256 is ${sha256Of(file)}`);
    console.log("Give it to every operator, for `kiln node join`");
  });
}

function parseValidator(text: string): GenesisValidator {
  const [, key, power] = /^([^=]*)(?:=(\d{1,15}))?$/.exec(text.trim()) ?? [];
  if (key === undefined) throw new UserError(`--validator takes KEY or KEY=POWER, not ${JSON.stringify(text)}`);
  return { key, power: power === undefined ? undefined : Number(power) };
}

type Given = Omit<JoinOptions, "genesis"> & {
  home: string;
  genesis: string;
  key?: string;
  peer?: string[];
  json?: true;
};

export function join({ home, genesis: file, key, peer: peers, json, ...options }: Given): Promise<void> {
  return operating(() => {
    const account = key === undefined ? undefined : readKeyFile(key);
    const joined = joinNetwork(home, { ...options, genesis: { file, text: readText(file) }, account, peers });
    const { chainId, publicKey, isValidator, peer } = joined;
    const sha256 = sha256Of(openHome(home).path("genesis"));
    const facts = { chain_id: chainId, genesis_sha256: sha256, public_key: publicKey, validator: isValidator, peer };
    if (json) return console.log(JSON.stringify(facts));
    console.log(`Wrote a home of chain ${chainId} in ${home}. The SHA-256 of its genesis is ${sha256}`);
    console.log(`Its key ${publicKey} is ${isValidator ? "" : "not "}a validator at genesis`);
    console.log(`Other operators reach it with --peer ${peer}`);
    if (options.host === undefined) console.log("It listens on loopback only. For other hosts it needs --host");
    console.log(`\nRun, each in its own terminal:\n${startCommands(home)}`);
  });
}
