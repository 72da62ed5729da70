import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import nacl from "tweetnacl";
import { describe, expect, test } from "vitest";
import { verifyPortable } from "../../vm/ed25519.js";
import { loadNativeVerifier, verify } from "../../vm/platform/sodium.js";

const VECTORS = new URL("../../../shared/vectors/wycheproof_ed25519.json", import.meta.url);
const PRIME = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;

const hex = (text) => Buffer.from(text, "hex");
const encode = (number) => hex(number.toString(16).padStart(64, "0")).reverse();
const decode = (bytes) => BigInt(`0x${Buffer.from(bytes).reverse().toString("hex")}`);
const sha512 = (...parts) => createHash("sha512").update(Buffer.concat(parts)).digest();

const seed = new Uint8Array(32).fill(7);
const { publicKey, secretKey } = nacl.sign.keyPair.fromSeed(seed);
const secretScalar = (decode(sha512(seed).subarray(0, 32)) & (2n ** 254n - 8n)) | (2n ** 254n);
const message = Buffer.from("pay bea");
const signature = nacl.sign.detached(message, secretKey);

const IDENTITY = encode(1n);
const BASE_POINT = hex(`58${"66".repeat(31)}`);
const ORDER_EIGHT = decode(hex("26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05"));

/** Every encoding of a point whose order divides 8, the non-canonical ones included. */
const weakKeys = [0n, 1n, PRIME - 1n, ORDER_EIGHT, PRIME - ORDER_EIGHT, PRIME, PRIME + 1n]
  .flatMap((y) => [y, y + 2n ** 255n])
  .map(encode);

/** R = B and S = 1 satisfy the equation under a weak key whenever the challenge is a multiple of 8. */
const forged = Buffer.concat([BASE_POINT, encode(1n)]);
function messageForgedUnder(key) {
  for (let attempt = 0; ; attempt++) {
    const text = Buffer.from(`message ${attempt}`);
    if ((decode(sha512(BASE_POINT, key, text)) % ORDER) % 8n === 0n) return text;
  }
}

const challenge = decode(sha512(IDENTITY, publicKey, message)) % ORDER;
const withIdentityCommitment = Buffer.concat([IDENTITY, encode((challenge * secretScalar) % ORDER)]);
const withUnreducedScalar = Buffer.concat([signature.subarray(0, 32), encode(decode(signature.subarray(32)) + ORDER)]);

test("the forgeries below satisfy the bare equation", () => {
  for (const key of weakKeys) expect(nacl.sign.detached.verify(messageForgedUnder(key), forged, key)).toBe(true);
  expect(nacl.sign.detached.verify(message, withIdentityCommitment, publicKey)).toBe(true);
  expect(nacl.sign.detached.verify(message, withUnreducedScalar, publicKey)).toBe(true);
}, 60_000);

test("the default verifier tells a signed message from another", () => {
  expect(verify(publicKey, message, signature)).toBe(true);
  expect(verify(publicKey, Buffer.from("pay ann"), signature)).toBe(false);
});

for (const [name, check] of Object.entries({ native: loadNativeVerifier(), portable: verifyPortable })) {
  describe.skipIf(!check)(`the ${name} verifier`, () => {
    test("accepts a signature, also as a view into a larger buffer", () => {
      const memory = new Uint8Array([0, ...publicKey, ...signature, ...message]);
      expect(check(memory.subarray(1, 33), memory.subarray(97), memory.subarray(33, 97))).toBe(true);
    });

    test("refuses keys and signatures of the wrong size", () => {
      expect(check(publicKey.subarray(1), message, signature)).toBe(false);
      expect(check(publicKey, message, signature.subarray(1))).toBe(false);
      expect(check(publicKey, message, Buffer.concat([signature, hex("00")]))).toBe(false);
    });

    test("refuses keys of small order, however they are encoded", () => {
      for (const key of weakKeys) expect(check(key, messageForgedUnder(key), forged), key.toString("hex")).toBe(false);
    });

    test("refuses a commitment of small order", () => {
      expect(check(publicKey, message, withIdentityCommitment)).toBe(false);
    });

    test("refuses a scalar that is not reduced", () => {
      expect(check(publicKey, message, withUnreducedScalar)).toBe(false);
    });

    test.skipIf(!existsSync(VECTORS))(
      "agrees with Wycheproof's vectors, where ../shared/vectors has them",
      () => {
        const vectors = JSON.parse(readFileSync(VECTORS, "utf8"));
        const cases = vectors.testGroups.flatMap((group) =>
          group.tests.map((item) => ({ ...item, key: group.publicKey.pk })),
        );
        expect(cases).toHaveLength(vectors.numberOfTests);
        for (const { tcId, key, msg, sig, result } of cases) {
          expect(check(hex(key), hex(msg), hex(sig)), `vector ${tcId}`).toBe(result === "valid");
        }
      },
      120_000,
    );
  });
}
