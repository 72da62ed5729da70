import { type InitOptions, initializeHomes } from "../../node/index.js";
import { UserError } from "../errors.js";
import { openHome, operating, shellWord } from "./shared.js";

type Options = Omit<InitOptions, "hosts" | "funds"> & { home: string; hosts?: string; fund?: string[] };

export function init({ home, hosts, fund, ...options }: Options): Promise<void> {
  return operating(() => {
    const { chainId, homes, accounts } = initializeHomes(home, {
      ...options,
      hosts: hosts?.split(",").map((host) => host.trim()),
      funds: fund?.map(parseFund),
    });
    console.log(
      `Wrote ${homes.length === 1 ? "the home" : `the ${homes.length} homes`} of chain ${chainId} in ${home}`,
    );
    if (accounts.length > 0) console.log(`Funded development keys are in ${openHome(homes[0]).path("accounts")}`);
    console.log(hosts ? "\nMove each home to its host, and run there:" : "\nRun, each in its own terminal:");
    for (const each of homes) console.log(startCommands(each));
    if (homes.length === 1) console.log(`\nOr, without CometBFT:\n  kiln node --home ${shellWord(home)}`);
  });
}

export const startCommands = (home: string): string =>
  `  kiln node --home ${shellWord(home)} --abci\n  cometbft start --home ${shellWord(home)}`;

export function parseFund(text: string): [account: string, amount: string] {
  const [account, amount, ...rest] = text.split("=");
  if (amount === undefined || rest.length > 0)
    throw new UserError(`--fund takes KEY=AMOUNT, not ${JSON.stringify(text)}`);
  return [account.trim(), amount.trim()];
}
