import { objectionTo, readPatch } from "../../chain/index.js";
import type { CallResult, NodeClient } from "../../node/index.js";
import { encodeArgument, encodeArguments, stepWith } from "../arguments.js";
import { UserError } from "../errors.js";
import { operating } from "../node/shared.js";
import type { ReadOptions, SigningOptions } from "../rpc/options.js";
import { connect, dictsOf, table, timeOf, transact } from "../rpc/session.js";
import { activeValidators, Electorate } from "../validators/electorate.js";

type ProposeOptions = SigningOptions & { summary?: string };

interface Proposal {
  kind: string;
  terms: object;
  summary: string;
  proposer: string;
  status: string;
  votes: Record<string, boolean>;
  expires: string;
}

export function list({ rpc, json, all }: ReadOptions & { all?: boolean }): Promise<void> {
  return operating(async () => {
    const client = connect(rpc);
    const { height, time } = await client.status();
    const electorate = new Electorate(await activeValidators(client));
    const proposals = (await dictsOf<Proposal>(client, "governance.proposals"))
      .map(([id, { status, expires, ...proposal }]) => ({
        id: Number(id),
        ...proposal,
        status: status === "open" && timeOf(expires) <= time ? "expired" : status,
        power_for: electorate.powerOf(Object.keys(proposal.votes).filter((key) => proposal.votes[key])),
        needed: electorate.majority,
        expires: timeOf(expires).toISOString(),
      }))
      .filter(({ status }) => all || status === "open")
      .sort((first, second) => first.id - second.id);
    const settings = await settingsOf(client);
    if (json) return console.log(JSON.stringify({ height, ...settings, proposals }));

    const shares = settings.shares ? `shares ${settings.shares.join(" ")}` : "fees are burnt";
    console.log(`At block ${height}: ${settings.rate} chi a unit; ${shares}\n`);
    const rows = proposals.map(({ id, kind, status, power_for, needed, expires, terms, summary }) => [
      ...[id, kind, status, ...(status === "open" ? [`${power_for} of ${needed}`, expires] : ["", ""])],
      `${JSON.stringify(terms)} ${summary}`,
    ]);
    const none = all ? "There are no proposals" : "No proposal is open";
    console.log(rows.length > 0 ? table(["Id", "Kind", "Status", "Votes", "Expires", "Terms"], rows) : none);
  });
}

/** Those that the node acts on, which are the last good ones. */
async function settingsOf(client: NodeClient): Promise<{ rate: string; shares: string[] | null }> {
  const { rate, shares = null } = JSON.parse((await client.query("/get/__network__"))!).settings;
  return { rate, shares };
}

export function vote(id: number, options: SigningOptions & { against?: boolean }): Promise<void> {
  return send("vote", JSON.stringify({ proposal_id: id, approve: !options.against }), options);
}

export function hash(file: string, { json }: { json?: boolean }): Promise<void> {
  return operating(() => {
    const { id, hash, activationHeight, changes } = checkedPatch(file);
    const facts = {
      patch_id: id,
      bundle_hash: hash,
      activation_height: activationHeight,
      change_count: changes.length,
    };
    console.log(json ? JSON.stringify(facts) : hash);
  });
}

/** `terms` is an encoded dict. */
export function propose(kind: string, terms: string, options: ProposeOptions): Promise<void> {
  return send("propose", stepWith({ kind, summary: options.summary ?? "" }, "terms", terms), options);
}

export const proposeRate = (rate: string, options: ProposeOptions): Promise<void> =>
  propose("rate", `{"rate":${encodeArgument("chi", rate, "float")}}`, options);

export const proposeShares = (shares: string[], options: ProposeOptions): Promise<void> =>
  propose("shares", `{"shares":[${shares.map((share) => encodeArgument("share", share, "float"))}]}`, options);

export const proposeCall = (contract: string, name: string, words: string[], options: ProposeOptions): Promise<void> =>
  propose("call", stepWith({ contract, function: name }, "kwargs", encodeArguments(words)), options);

export function proposePatch(file: string, options: ProposeOptions): Promise<void> {
  return operating(async () => {
    const patch = checkedPatch(file, (await connect(options.rpc).status()).chainId);
    const terms = { patch_id: patch.id, bundle_hash: patch.hash, activation_height: patch.activationHeight };
    await propose("patch", JSON.stringify(terms), { ...options, summary: options.summary ?? patch.summary });
    if (!options.json && !process.exitCode) console.log("Every node needs this file in its config/state-patches");
  });
}

function checkedPatch(file: string, chainId?: string): ReturnType<typeof readPatch> {
  const patch = readPatch(file);
  const { id, activationHeight: height } = patch;
  const objection = objectionTo(patch, { id, height, chainId: chainId ?? patch.chainId ?? "" });
  if (objection) throw new UserError(`${file} could not be applied: ${objection}`);
  return patch;
}

function send(name: string, kwargs: string, options: SigningOptions): Promise<void> {
  const words = ({ result }: CallResult): string => {
    const { proposal_id: id, status } = result as { proposal_id: number; status: string };
    return `Proposal ${id} is ${status}${status === "open" ? `. Others vote with \`kiln governance vote ${id}\`` : ""}`;
  };
  return operating(() => transact({ contract: "governance", function: name, kwargs }, options, words));
}
