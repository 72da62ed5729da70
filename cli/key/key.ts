import { type Account, cometKeyOf, newAccount, nodeIdOf, SECRET_MODE, writeNew } from "../../node/index.js";
import { operating } from "../node/shared.js";
import { readKeyFile } from "../rpc/keys.js";

interface Options {
  json?: boolean;
}

export function create(file: string, options: Options): Promise<void> {
  return operating(() => {
    const account = newAccount();
    writeNew(file, cometKeyOf(account), SECRET_MODE);
    print(account, options);
    if (!options.json) console.log(`\nThe private key is in ${file}. Keep it on this host, and share only the above`);
  });
}

export const show = (file: string, options: Options): void => print(readKeyFile(file), options);

function print(account: Account, { json }: Options): void {
  const facts = { public_key: account.public_key, address: cometKeyOf(account).address, node_id: nodeIdOf(account) };
  const lines = [`public key  ${facts.public_key}`, `address     ${facts.address}`, `node id     ${facts.node_id}`];
  console.log(json ? JSON.stringify(facts) : lines.join("\n"));
}
