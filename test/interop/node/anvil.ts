import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePorts, PEERS, Program } from "#dist/bench/node/processes.js";
import { JsonRpc } from "#dist/node/client/index.js";
import { CONTRACT, TOPIC, word } from "../../node/listeners/evm.js";

const VERSION = "1.7.1";
/** Copies its 64 bytes of call data, an address and an amount, to memory, and logs them as a Credit. */
const CODE = `0x604060006000377f${TOPIC.slice(2)}60406000a100`;

async function installAnvil() {
  const directory = join(PEERS, `anvil-${VERSION}`);
  const platform = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  const program = join(directory, `node_modules/@foundry-rs/anvil-${platform}/bin/anvil`);
  const words = ["install", "--prefix", directory, "--no-audit", "--no-fund", `@foundry-rs/anvil@${VERSION}`];
  if (!existsSync(program)) await promisify(execFile)("npm", words);
  return program;
}

/** A real EVM node on loopback, which mines a block for each transaction and otherwise only when it is told to. */
export async function startAnvil() {
  const port = await freePorts(1);
  const program = new Program(await installAnvil(), ["--host", "127.0.0.1", "--port", `${port}`, "--silent"]);
  const url = `http://127.0.0.1:${port}`;
  const call = (method, ...params) => new JsonRpc(url).call(method, params);
  const [from] = await program.until("anvil", () => call("eth_accounts").catch(() => undefined));
  await call("anvil_setCode", CONTRACT, CODE);
  return {
    url,
    call,
    chainId: Number(await call("eth_chainId")),
    mine: (blocks) => call("anvil_mine", blocks),
    async deposit(account, wei) {
      const hash = await call("eth_sendTransaction", { from, to: CONTRACT, data: `0x${word(account)}${word(wei)}` });
      return program.until("the receipt", () => call("eth_getTransactionReceipt", hash));
    },
  };
}
