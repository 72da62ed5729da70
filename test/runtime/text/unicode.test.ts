import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";

const SOURCE = `
def describe(c):
    classes = [c.isalpha(), c.isalnum(), c.isdecimal(), c.isdigit(), c.isnumeric(), c.isspace(), c.isprintable()]
    cases = [c.islower(), c.isupper(), c.istitle(), c.lower(), c.upper(), c.title(), c.casefold(), c.swapcase()]
    neighbours = [c.isidentifier(), ('a' + c).isidentifier(), ('a' + c + 'Σ').lower(), (c + 'Σ').lower()]
    return ascii([classes, cases, neighbours, (c + 'a').splitlines(), c.isdecimal() and int(c)])

@export
def digest(start: int, stop: int):
    return hashlib.sha256_text(''.join([describe(chr(code)) for code in range(start, stop)]))[:16]
`;

/** What CPython 3.14 gives for the same source. The code points left out are unassigned or for private use. */
const DIGESTS = [
  [0x0n, 0x8000n, "1d88287a52557446"],
  [0x8000n, 0x10000n, "abc487fcdc1bdb75"],
  [0x10000n, 0x18000n, "481f04c5d502449e"],
  [0x18000n, 0x20000n, "faa9536e0959e434"],
  [0x20000n, 0x28000n, "3d37aa6ae256a1ce"],
  [0x28000n, 0x30000n, "266e539c5f5ff749"],
  [0x30000n, 0x38000n, "34ca3fc71a707ee9"],
  [0xe0000n, 0xe0200n, "b9562f6a2a3f2439"],
  [0xeff00n, 0xf0100n, "e197457c8b6fc0e7"],
  [0x10ff00n, 0x110000n, "0e6f064b37f07b04"],
];

test("every character has the classes and case mappings of Unicode 16", () => {
  const call = deployed(SOURCE);
  for (const [start, stop, digest] of DIGESTS) {
    expect(call("digest", { start, stop }, { chi: 100_000_000 }).result, `from ${start.toString(16)}`).toBe(
      `"${digest}"`,
    );
  }
});
