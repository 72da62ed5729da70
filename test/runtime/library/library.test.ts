import { createHash } from "node:crypto";
import { keccak_256 } from "@noble/hashes/sha3.js";
import fc from "fast-check";
import nacl from "tweetnacl";
import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";
import { answer, sample } from "../number/support.js";

const SOURCE = `
@export
def digests(text: str):
    octets = text.encode().hex()
    of_text = [hashlib.sha256_text(text), hashlib.sha3_text(text), hashlib.keccak256_text(text)]
    return of_text + [hashlib.sha256_hex(octets), hashlib.sha3_hex(octets), hashlib.keccak256_hex(octets)]

@export
def draws(salt: str, bits: int, bound: int):
    random.seed(salt)
    items = list(range(9))
    random.shuffle(items)
    return str(items + [random.getrandbits(bits), random.randrange(bound), random.randint(-3, 3)])

@export
def surrogate_salt(bound: int):
    random.seed(chr(0xd800))
    return random.randrange(bound)

@export
def calendar(seconds: int):
    epoch = datetime.datetime(1970, 1, 1)
    moment = epoch + datetime.timedelta(seconds=seconds)
    rebuilt = datetime.datetime(moment.year, moment.month, moment.day, moment.hour, moment.minute, moment.second)
    parsed = datetime.datetime.strptime(str(moment), '%Y-%m-%d %H:%M:%S')
    return [str(moment), (rebuilt - epoch).seconds, (parsed - epoch).days]

@export
def verified(key: str, message: str, signature: str):
    return crypto.verify(key, message, signature)
`;

const call = deployed(SOURCE);
const run = (name, kwargs, more) => answer(call(name, kwargs, more));
const hex = (bytes) => Buffer.from(bytes).toString("hex");
const hash = (name, text) => createHash(name).update(text).digest();

test("digests are right at every length up to three blocks", () => {
  for (let length = 0; length <= 410; length++) {
    const text = "aé😀z".repeat(length >> 3) + "x".repeat(length & 7);
    const wanted = [hash("sha256", text), hash("sha3-256", text), keccak_256(Buffer.from(text))].map(hex);
    expect(run("digests", { text })).toEqual([...wanted, ...wanted]);
  }
});

function randomStream(seed) {
  const bytes = Array.from({ length: 60 }, (_, block) => [...hash("sha3-256", `${seed}|${block}`)]).flat();
  const bits = (count) => BigInt(`0x0${hex(bytes.splice(0, (count + 7) >> 3))}`) >> BigInt(-count & 7);
  const below = (bound) => {
    const drawn = bits(bound === 1n ? 0 : (bound - 1n).toString(2).length);
    return drawn < bound ? drawn : below(bound);
  };
  return { bits, below };
}

test("random draws from the SHA3-256 stream of its seed", () => {
  const env = { chain_id: "kiln", block_num: 7n, block_hash: "ab", input_hash: "cd" };
  const bounds = fc.tuple(fc.bigInt(0n, 130n), fc.bigInt(0n, 1n)).map(([bits, more]) => 2n ** bits + more);
  for (const [salt, count, bound] of sample(fc.tuple(fc.string({ unit: "grapheme" }), fc.nat(300), bounds), 200)) {
    const { bits, below } = randomStream(`chain_id=kiln|block_num=7|block_hash=ab|input_hash=cd|aux_salt=${salt}`);
    const items = [...Array(9).keys()];
    for (let last = 8; last > 0; last--) {
      const other = Number(below(BigInt(last + 1)));
      [items[last], items[other]] = [items[other], items[last]];
    }
    const wanted = [...items, bits(count), below(bound), below(7n) - 3n];
    expect(run("draws", { salt, bits: BigInt(count), bound }, { env })).toBe(`[${wanted.join(", ")}]`);
  }
});

test("a seed that cannot be encoded fails at the first draw that needs it", () => {
  const outcomes = [1n, -1n, 2n].map((bound) => run("surrogate_salt", { bound }));
  expect(outcomes).toEqual([0, "ValueError", "UnicodeEncodeError"]);
});

test("the calendar runs from year 1 to year 9999", () => {
  const secondsAt = (date) => Date.parse(`${date}T00:00:00Z`) / 1000;
  const [first, last] = [secondsAt("0001-01-01"), secondsAt("9999-12-31") + 86_399];
  const leapDays = ["1900", "2000", "2024", "2100"].map((year) => secondsAt(`${year}-03-01`) - 1);
  for (const seconds of [first, last, ...leapDays, ...sample(fc.integer({ min: first, max: last }), 1500)]) {
    const text = new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");
    expect(run("calendar", { seconds: BigInt(seconds) })).toEqual([text, seconds, Math.floor(seconds / 86_400)]);
  }
  for (const seconds of [first - 1, last + 1])
    expect(run("calendar", { seconds: BigInt(seconds) })).toBe("OverflowError");
});

test("crypto.verify takes hex, and the message as UTF-8", () => {
  const { publicKey, secretKey } = nacl.sign.keyPair.fromSeed(new Uint8Array(32).fill(3));
  const signature = hex(nacl.sign.detached(Buffer.from("pay é"), secretKey));
  const signed = { key: hex(publicKey), message: "pay é", signature };
  const changes = [{}, { message: "pay e" }, { signature: signature.slice(2) }, { key: "00" }, { signature: "zz" }];
  const outcomes = changes.map((change) => run("verified", { ...signed, ...change }));
  expect(outcomes).toEqual([true, false, false, "ValueError", "ValueError"]);
});
