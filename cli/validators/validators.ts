import { type CallResult, isKey } from "../../node/index.js";
import { UserError } from "../errors.js";
import { operating } from "../node/shared.js";
import type { ReadOptions, SigningOptions } from "../rpc/options.js";
import { connect, dictsOf, table, timeOf, transact } from "../rpc/session.js";
import { activeValidators, Electorate } from "./electorate.js";

interface Motion {
  power?: number;
  voters: string[];
  expires: string;
}

export function list({ rpc, json }: ReadOptions): Promise<void> {
  return operating(async () => {
    const client = connect(rpc);
    const [{ time }, validators] = [await client.status(), await activeValidators(client)];
    const electorate = new Electorate(validators);
    const open = async (hash: string) =>
      (await dictsOf<Motion>(client, `validators.${hash}`))
        .filter(([, { expires }]) => timeOf(expires) > time)
        .map(([account, { power, voters, expires }]) => {
          const tally = { votes: electorate.powerOf(voters), needed: electorate.majority };
          return { account, power, voters, ...tally, expires: timeOf(expires).toISOString() };
        });
    const [requests, removals] = [await open("requests"), await open("removals")];
    if (json) return console.log(JSON.stringify({ validators, requests, removals }));

    const members = validators.map(({ account, power }) => [account, power]);
    const sections = [table(["Validator", "Power"], members)];
    for (const [title, motions] of Object.entries({ "Asks to join": requests, "To be removed": removals })) {
      const rows = motions.map(({ account, power, votes, needed, expires }) => [
        account,
        power ?? electorate.powerOf([account]),
        `${votes} of ${needed}`,
        expires,
      ]);
      if (rows.length > 0) sections.push(table([title, "Power", "Votes", "Expires"], rows));
    }
    console.log(sections.join("\n\n"));
  });
}

export function join(options: SigningOptions & { power: number }): Promise<void> {
  const words = `Asked to join with a power of ${options.power}. The validators can now run \`kiln validators approve\``;
  return send("join", { power: options.power }, options, () => words);
}

export function approve(given: string, options: SigningOptions & { power?: number }): Promise<void> {
  return operating(async () => {
    const key = publicKey(given);
    const request = await connect(options.rpc).query(`/get/validators.requests:${key}`);
    const power: number = options.power ?? JSON.parse(request ?? "{}").power ?? 0;
    await send("approve", { key, power }, options, ({ result }) =>
      result
        ? `${key} is now a validator, with a power of ${power}`
        : `Approved a power of ${power}. More votes are needed`,
    );
  });
}

export function remove(given: string, options: SigningOptions): Promise<void> {
  const key = publicKey(given);
  return send("remove", { key }, options, ({ result }) =>
    result ? `${key} is no longer a validator` : "Voted to remove it. More votes are needed",
  );
}

export const leave = (options: SigningOptions): Promise<void> =>
  send("leave", {}, options, () => "Left the validators. Keep the node running for two more blocks");

export const setRewardKey = (account: string, options: SigningOptions): Promise<void> =>
  send("set_reward_key", { account }, options, () => `Rewards now go to ${account}`);

function send(
  name: string,
  kwargs: object,
  options: SigningOptions,
  words: (data: CallResult) => string,
): Promise<void> {
  return operating(() =>
    transact({ contract: "validators", function: name, kwargs: JSON.stringify(kwargs) }, options, words),
  );
}

/** The message does not repeat the text, which may be a private key with a slip in it. */
function publicKey(text: string): string {
  if (isKey(text.trim())) return text.trim().toLowerCase();
  throw new UserError("A validator is named by its public key of 64 hexadecimal digits, as `kiln key show` prints it");
}
