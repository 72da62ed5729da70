import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

// Whoever made this key can prove anything with it, so it is fit only for tests. Both proofs are for Ann.
const KEY =
  "0xb96a4fdf1175a37a050a7cbd911653cbc51fdc7acb46ac7b88b4fd1db28e2da7b56bc39b75f25458841e6c62d4de6cfcc5c1e7d92ed62b86ce61d35c08d1562965daf986ea3ab9e9ce01d44b0b73ce1a956d61ff880473ecdc6da49d3944f8962a01f25bffffe352da29fe5587d06df270709bd99b10f73a86d7c270e765ca263061231e98cae6adf89d78066ab2a9e9bf060bae7b19ee3418b5ea279bc431ac46529c8bd942a242c69fb9cc91c89a780dcdf7854b93d029a8f7b7a4491f1e15fd098501edbe5b4edf480517bd73353b70a67450b8ad01596881d81ee2daaf2203000000000000002d4e862e9669aecace41d8cf57462316299cc697676544b67a8a2fd8c7ab7906d17cdc1c1c2566cdb67a1adc139baf0b87bf4c00b5fa94e4752e17faac394814fa42a77a4f32e9227f48239fc6d61081b498f7945df040528befe2d3e43eeb85";
const PROOF =
  "0x04135cba7899d6bdc4d0bfaab451f8b556748759d831a1a908f038a82e1c6883643f7ee273a56673941922b7c6e378dc2fe9e143e6d0c9de89cf7e65a678fa0da189725be297fe13ad9c23d3e318ffb562bc339ae69ac6a715c6d39ca1a30308ab103b71aecffa13ac34a923d45a96a972e304e308778bda756ef5e707ca848f";
const OTHER_PROOF =
  "0xa93f16faa7a849e89ca35389d8dee46243772b760402bc66f7e0fe0edf39c11708b328aa2a1490c3892ae375ba53a257162f1cde012e70edf8fc27435ddc4b2255243646bade3e596dee466e51d40fbe631e55841e085d6ae2bd9a5a01ba0329dbbf2e35263bf3088c2b08ee04f3741c0e004185c11c46f8c2e8857909ed36a5";
const NULLIFIER = "0x13ac89a762356aed906c5d404ef993aaa20a409f6a7d7c1175aff994bf64c054";

const deploy = () =>
  new TestChain({ signer: "ann" }).deployFile(new URL("voucher.py", import.meta.url), { args: { vk_hex: KEY } });

test.each([PROOF, OTHER_PROOF])("a voucher pays once, whichever proof comes and however it is spelt (%#)", (first) => {
  const voucher = deploy();
  expect(voucher.call("redeem", { proof: first, nullifier: NULLIFIER })).toBe(1n);
  for (const proof of [PROOF, OTHER_PROOF]) {
    for (const nullifier of [NULLIFIER, `0x${NULLIFIER.slice(2).toUpperCase()}`]) {
      expect(() => voucher.call("redeem", { proof, nullifier })).toThrow("This voucher is spent");
    }
  }
  expect(voucher.events("Redeemed")).toEqual([{ by: "ann", nullifier: NULLIFIER }]);
});

test("a proof holds only for its claimant and its nullifier", () => {
  const voucher = deploy();
  expect(() => voucher.as("bea").call("redeem", { proof: PROOF, nullifier: NULLIFIER })).toThrow("does not hold");
  expect(() => voucher.call("redeem", { proof: PROOF, nullifier: `0x${"0".repeat(64)}` })).toThrow("does not hold");
  expect(voucher.call("redeem", { proof: PROOF, nullifier: NULLIFIER })).toBe(1n);
});
