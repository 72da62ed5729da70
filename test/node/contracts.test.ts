import { describe, expect, test } from "vitest";
import { parseGenesis, readPatch } from "#dist/chain/index.js";
import { readBalance } from "#dist/chain/transactions/fees.js";
import { genesisDocument } from "#dist/node/index.js";
import { idOf } from "#dist/node/listeners/index.js";
import { addressOf, fixed, INTERPRETED, writePatch } from "../chain/network/support.js";
import { accounts, balanceKey, sign, startChain } from "../chain/support/chains.js";
import { scratch } from "../chain/support/directories.js";

const [one, two, three, four, newcomer] = accounts;
const DAY = 86_400;
const TARGET = `
seen = Variable(default_value=0)
@export
def take(body: dict):
    assert ctx.caller == "resolutions" and body["n"] >= 0, "negative"
    seen.set(seen.get() + body["n"])
`;

/** Four validators of equal power, with the system contracts of a new network. */
async function start(options = {}) {
  const members = [one, two, three, four].map(({ publicKey }) => ({ key: publicKey }));
  const { app_state } = genesisDocument(members, { funds: [[newcomer.publicKey, "1000"]], votingSeconds: 100 });
  app_state.contracts.push({ name: "con_target", code: TARGET });
  const chain = await startChain(
    { ...INTERPRETED, ...options },
    parseGenesis(JSON.stringify(app_state), { chainId: "test" }),
  );
  const clock = { seconds: 2e9 };
  async function block(calls = [], evidence = []) {
    const transactions = calls.map(([keys, target, kwargs]) =>
      sign(keys, chain.nextNonce(keys.publicKey), target, kwargs),
    );
    const header = { height: chain.head.height + 1, time: new Date(++clock.seconds * 1000), hash: "" };
    const result = await chain.execute({ ...header, transactions, evidence });
    await chain.commit();
    return { ...result, said: result.outcomes.map(({ receipt }) => receipt.message ?? JSON.parse(receipt.result)) };
  }
  const by = (voters, target, kwargs) => block(voters.map((keys) => [keys, target, kwargs]));
  async function enact(kind, terms) {
    const [{ proposal_id }] = (await by([one], "governance.propose", { kind, terms })).said;
    expect((await by([two, three], "governance.vote", { proposal_id })).said.map(({ status }) => status)).toEqual([
      "open",
      "approved",
    ]);
  }
  const get = (key) => JSON.parse(chain.state.get(key) ?? "null");
  return { chain, clock, block, by, enact, get, balance: (keys) => readBalance(chain.state.get(balanceKey(keys))) };
}

describe("validators", () => {
  const request = { key: newcomer.publicKey, power: 5 };

  test("a key joins with more than two thirds of the power, before its request expires", async () => {
    const { by, clock } = await start();
    await by([newcomer], "validators.join", { power: 5 });
    expect((await by([one, two, newcomer], "validators.approve", request)).said).toEqual([
      false,
      false,
      "Only a validator can vote",
    ]);
    expect((await by([one], "validators.approve", request)).said).toEqual([false]);
    clock.seconds += 100;
    expect((await by([three], "validators.approve", request)).said[0]).toContain("expired");
    await by([newcomer], "validators.join", { power: 500 });
    expect((await by([three], "validators.approve", request)).said).toEqual(["The request is for a power of 500"]);
    const { said, validatorUpdates } = await by([three, four, one], "validators.approve", { ...request, power: 500 });
    expect([said, validatorUpdates]).toEqual([[false, false, true], [{ ...request, power: 500 }]]);
  });

  test("a validator leaves, is voted out, or is removed for signing twice, but the last one stays", async () => {
    const { by, block } = await start();
    const gone = ({ publicKey }) => [{ key: publicKey, power: 0 }];
    const against = ({ publicKey }) => [
      { type: "DUPLICATE_VOTE", address: addressOf(publicKey), height: 1, seconds: 0, nanos: 0, totalPower: 40 },
    ];
    expect((await by([one, two, three], "validators.remove", { key: four.publicKey })).validatorUpdates).toEqual(
      gone(four),
    );
    const forged = { member: two.publicKey, infraction_type: "", evidence_id: "", evidence_height: 1 };
    expect((await by([one], "validators.apply_evidence_penalty", forged)).said).toEqual([
      "Only the node reports evidence",
    ]);
    expect((await block([], against(three))).validatorUpdates).toEqual(gone(three));
    expect((await by([three], "validators.join")).said[0]).toContain("signed twice");
    const { said, validatorUpdates } = await by([two, one], "validators.leave");
    expect([said, validatorUpdates]).toEqual([[null, "The last validator cannot leave"], gone(two)]);
    expect(await block([], against(one))).toMatchObject({ validatorUpdates: [], notices: [] });
  });
});

describe("governance", () => {
  test("sets the rate, the shares and the foundation, a patch and an upgrade", async () => {
    const patchDirectory = scratch();
    const { chain, enact, block, get } = await start({ patchDirectory });
    await enact("rate", { rate: 12.5 });
    await enact("shares", { shares: [0.1, fixed("0.2"), 0.7, 0] });
    await enact("call", { contract: "foundation", function: "change_owner", kwargs: { account: "fund" } });
    expect(chain.settings).toMatchObject({ rate: "12.5", shares: ["0.1", "0.2", "0.7", "0"], foundation: "fund" });

    const patch = { patch_id: "mend", activation_height: 20 };
    const { hash } = readPatch(
      writePatch(patchDirectory, { ...patch, changes: [{ key: "con_target.seen", value: 9 }] }),
    );
    await enact("patch", { ...patch, bundle_hash: hash });
    await enact("patch", { ...patch, patch_id: "lost", bundle_hash: "0".repeat(64) });
    await enact("cancel_patch", { patch_id: "lost" });
    await enact("upgrade", { height: 21, rules: 99 });
    while (chain.head.height < 20) await block();
    expect([get("con_target.seen"), get("governance.patches:mend:status")]).toEqual([9, "applied"]);
    expect(chain.obstacle.message).toContain("block 21 is the first under rules 99");
  });

  test("alone registers verifying keys, on a chain where contracts may use zk", async () => {
    const { by, enact, get } = await start();
    const kwargs = { vk_id: "note", vk_hex: "0x00" };
    expect((await by([one], "zk_registry.register_vk", kwargs)).outcomes[0].receipt.status).toBe(1);
    await enact("call", { contract: "zk_registry", function: "register_vk", kwargs });
    expect([get("zk_registry.verifying_keys:note:vk_hex"), get("__runtime_features.zk")]).toEqual(["0x00", true]);
  });

  test("refuses bad terms and strangers, and ends a proposal that is opposed or late", async () => {
    const { by, clock, chain } = await start();
    const refusal = async (keys, kind, terms) => (await by([keys], "governance.propose", { kind, terms })).said[0];
    expect(await refusal(one, "rate", { rate: 0 })).toContain("The rate must be");
    expect(await refusal(one, "shares", { shares: [0.5, 0.5, 0.5, -0.5] })).toContain("add up to 1");
    expect(await refusal(one, "upgrade", { height: 4, rules: 3 })).toBe("The height must be 8 or later");
    expect(await refusal(one, "patch", { patch_id: "a/b", bundle_hash: "", activation_height: 99 })).toContain(
      "A patch's id",
    );
    expect(await refusal(newcomer, "rate", { rate: 5 })).toBe("Only a validator can propose or vote");
    expect((await by([one], "chi_cost.set_value", { new_value: 5 })).said[0]).toContain("not the owner");
    expect((await by([one], "currency.issue", { amount: 5, to: "me" })).said[0]).toContain("Only a resolution");

    await by([one, two], "governance.propose", { kind: "rate", terms: { rate: 5 } });
    const { said } = await by([two, three, four], "governance.vote", { proposal_id: 1, approve: false });
    expect(said).toMatchObject([{ status: "open" }, { status: "rejected" }, "The proposal is rejected already"]);
    clock.seconds += 100;
    expect((await by([three], "governance.vote", { proposal_id: 2 })).said).toEqual(["The proposal has expired"]);
    expect(chain.settings.rate).toBe("20");
  });
});

describe("resolutions", () => {
  const deposit = (index, amount = "2.5") => ({
    type: "evm_deposit",
    body: { chain: 1, contract: "0xc0", transaction: "0x77", index, account: "0xabé😀", amount },
  });
  const credited = "currency.balances:0xabé😀";

  test("a body takes effect once, and its voters have their fees back, the late one too", async () => {
    const { by, get, balance } = await start();
    const before = [one, two, three, four].map(balance);
    const ballots = [deposit(0), deposit(1)];
    expect((await by([one, two], "resolutions.vote", { ballots })).said[0]).toEqual(ballots.map(idOf));
    expect([get(credited), balance(one) < before[0]]).toEqual([null, true]);
    await by([three], "resolutions.vote", { ballots });
    await by([four], "resolutions.vote", { ballots });
    expect([one, two, three, four].map(balance)).toEqual(before);
    expect((await by([one, newcomer], "resolutions.vote", { ballots })).said).toEqual([
      [],
      "Only a validator can vote",
    ]);
    await by([one, two, three], "resolutions.vote", { ballots: [deposit(0, "2.50")] });
    expect(get(credited)).toEqual(fixed(5));
  });

  test("a body expires, with a refund above the threshold, and can then be voted for again", async () => {
    const { by, block, get, balance, clock, chain } = await start();
    const before = [one, two, three].map(balance);
    await by([one, two], "resolutions.vote", { ballots: [deposit(0)] });
    await by([three], "resolutions.vote", { ballots: [deposit(1)] });
    clock.seconds += DAY - 3;
    expect((await block()).steps).toEqual([]);
    clock.seconds += 2;
    await block();
    expect([one, two, three].map((keys, index) => balance(keys) === before[index])).toEqual([true, true, false]);
    for (const name of ["records", "votes", "deadlines"]) expect(chain.state.keys(`resolutions.${name}:`)).toEqual([]);
    await by([one, two, three], "resolutions.vote", { ballots: [deposit(0)] });
    expect(get(credited)).toEqual(fixed(2.5));
  });

  test("a body whose function fails blocks no other, and only the node settles", async () => {
    const { by, enact, get } = await start();
    const kwargs = {
      name: "count",
      confirm: [1, 4],
      refund: [0, 1],
      seconds: 9,
      contract: "con_target",
      function: "take",
    };
    expect((await by([one], "resolutions.set_type", kwargs)).said).toEqual(["Only governance defines a type"]);
    await enact("call", { contract: "resolutions", function: "set_type", kwargs });
    const ballots = [3, -1, 4].map((n) => ({ type: "count", body: { n } }));
    const { said, notices } = await by([one, two], "resolutions.vote", { ballots });
    expect([get("con_target.seen"), notices]).toEqual([7, [expect.stringContaining("negative")]]);
    expect(get(`resolutions.records:${said[0][1]}`)).toMatchObject({
      status: "failed",
      reason: "AssertionError: negative",
    });
    expect((await by([one], "resolutions.execute_next")).said).toEqual(["Only the node makes this call"]);
  });
});
