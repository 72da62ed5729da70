import { Datetime, TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const now = new Datetime(2030, 1, 1);

function setUp() {
  const chain = new TestChain({ signer: "ann", now });
  const records = chain.deployFile(new URL("records.py", import.meta.url));
  const args = { signers: ["ann", "bea", "cy"], threshold: 2 };
  const approval = chain.deployFile(new URL("approval.py", import.meta.url), { args });
  const proposal_id = approval.call("propose_put", { record_id: "vendor", value: "Acme" });
  return { chain, records, approval, proposal_id };
}

test("a record changes when the threshold is reached, and not before", () => {
  const { chain, records, approval, proposal_id } = setUp();
  expect(records.call("get_record", { record_id: "vendor" })).toBeNull();
  expect(approval.as("bea").call("approve", { proposal_id })).toBe(true);
  expect(records.get("records", "vendor")).toEqual({ value: "Acme", active: true, version: 1n, changed: now });
  expect(chain.events.slice(-3).map(({ event }) => event)).toEqual(["Approved", "RecordChanged", "Executed"]);
});

test("a revocation needs approval too", () => {
  const { records, approval, proposal_id } = setUp();
  approval.as("bea").call("approve", { proposal_id });
  const revocation = approval.as("cy").call("propose_revoke", { record_id: "vendor" });
  expect(records.get("records", "vendor")).toMatchObject({ active: true });
  approval.call("approve", { proposal_id: revocation });
  expect(records.get("records", "vendor")).toMatchObject({ active: false, version: 2n });
});

test("not even the deployer changes a record directly", () => {
  const { records } = setUp();
  expect(() => records.call("put", { record_id: "vendor", value: "Mine" })).toThrow("only through approval");
});

test("only members count, each once, while the proposal is open", () => {
  const { approval, proposal_id } = setUp();
  const approve = (signer: string, when = now) => approval.call("approve", { proposal_id }, { signer, now: when });
  expect(() => approval.as("dee").call("propose_revoke", { record_id: "vendor" })).toThrow("dee is not a member");
  expect(() => approve("dee")).toThrow("dee is not a member");
  expect(() => approve("ann")).toThrow("ann has approved already");
  expect(() => approve("bea", new Datetime(2030, 1, 9))).toThrow("has expired");
  approve("bea");
  expect(() => approve("cy")).toThrow("is not open");
});
