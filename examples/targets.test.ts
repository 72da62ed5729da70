import { keccak_256 } from "@noble/hashes/sha3.js";
import { Datetime, TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const uri = "https://example.org/café?q=1";
const target_id = BigInt(`0x${Buffer.from(keccak_256(Buffer.from(uri))).toString("hex")}`);

const deploy = () =>
  new TestChain({ signer: "ann" }).deployFile(new URL("targets.py", import.meta.url), { args: { service: "crawler" } });

test("an id is the keccak256 of the URI's bytes, even if they look like hex", () => {
  const targets = deploy();
  expect(targets.call("compute_target_id", { uri })).toBe(target_id);
  expect(targets.call("compute_target_id", { uri: "abcd" })).toBe(
    0x48bed44d1bcd124a28c27f343a817e5f5243190d3c52bf347daf876de1dbbf77n,
  );
});

test("a URI is registered once, and found by itself or by its id", () => {
  const targets = deploy();
  expect(targets.call("target_exists_by_uri", { uri })).toBe(false);
  expect(targets.call("get_or_create_target_id", { uri })).toBe(target_id);
  expect(targets.as("bea").call("get_or_create_target_id", { uri })).toBe(target_id);
  expect(() => targets.call("create_target", { uri })).toThrow("exists already");
  expect(() => targets.call("create_target", { uri: "" })).toThrow("The URI is empty");
  expect(targets.events("TargetCreated")).toEqual([{ target_id, creator: "ann" }]);
  expect(targets.call("get_target_by_id", { target_id })).toMatchObject({ uri, creator: "ann", enriched: null });
});

test("anyone requests enrichment, and only the service fulfils it", () => {
  const targets = deploy();
  expect(() => targets.call("request_enrich_target", { target_id })).toThrow("no such target");
  targets.call("create_target", { uri });
  targets.as("bea").call("request_enrich_target", { target_id });

  const [request] = targets.events("EnrichmentRequested");
  const report = { target_id: request.target_id, ipfs_hash: "bafyexample", http_status: 200 };
  const now = new Datetime(2030, 5, 1);
  expect(() => targets.call("fulfill_enrich_target", report)).toThrow("Only the enrichment service");
  targets.call("fulfill_enrich_target", report, { signer: "crawler", now });
  expect(targets.call("get_target_by_uri", { uri })).toEqual({
    uri,
    creator: "ann",
    enriched: now,
    http_status: 200n,
    ipfs_hash: "bafyexample",
  });
});
