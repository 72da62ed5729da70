import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "./support.js";

const contract = String.raw`
total = Variable()
items = Hash()
theirs = ForeignHash(foreign_contract="con_other", foreign_name="items")
Sold = LogEvent("Sold", {"buyer": indexed(str), "price": (int, decimal)})
Odd = LogEvent('*/"};throw(1);\\', {"a-b\"": str})

@construct
def seed(limit: int):
    total.set(limit)

@export
def sell(buyer: str, tags: list[str], prices: dict[str, list[int]] = None) -> int:
    return 1

@export
def delete():
    pass

@export
def note(text: str, größe: int = 0, **more: Any):
    pass
`;

// The compiler also fails on a directive that has no error to excuse.
const use = String.raw`
import { type Decimal, TestChain } from "kilnvm/testing";
import { deployContract1stShop as deploy } from "./types/shop.js";

const chain = new TestChain();
const shop = deploy(chain, { args: { limit: 5 }, signer: "ann" });
export const sold: bigint = shop.as("bea").call("sell", { buyer: "bea", tags: ["a"], prices: { a: [1, 2n] } });
export const price: bigint | Decimal = shop.events("Sold")[0].price;
export const odd: string = shop.events('*/"};throw(1);\\')[0]['a-b"'];
shop.call("delete");
shop.call("note", { text: "a", größe: 1, extra: 1 }, { block_num: 5 });
shop.get("total");
shop.get("items", "a", 1);
chain.contract("con_untyped").call("anything", { at: "all" });
${[
  "deploy(chain)",
  'deploy(chain, { args: { limit: "5" } })',
  'shop.call("buy")',
  'shop.call("sell")',
  'shop.call("sell", { buyer: 1, tags: [] })',
  'shop.call("sell", { buyer: "a", tags: [1] })',
  'shop.call("sell", { buyer: "a", tags: [], prices: { a: ["1"] } })',
  'shop.call("sell", { buyer: "a", tags: [], extra: 1 })',
  'shop.call("sell", { buyer: "a", tags: [] }).length',
  'shop.call("delete", { extra: 1 })',
  'shop.events("Bought")',
  'shop.events("Sold")[0].seller',
  'shop.get("total", "key")',
  'shop.get("items")',
  'shop.get("theirs", "key")',
]
  .map((misuse) => `// @ts-expect-error\n${misuse};`)
  .join("\n")}
`;

test("the client type-checks, refuses misuse, and keeps the contract's text as text", () => {
  const { kiln, node, link, cwd } = folder({
    "1st shop#.py": contract,
    "use.ts": use,
    "package.json": '{"type":"module"}',
  });
  link();
  expect(kiln("types", "1st shop#.py", "-o", "types/shop.ts").stderr).toBe("");
  const generated = readFileSync(join(cwd, "types/shop.ts"), "utf8");
  expect(generated).toContain('new URL("../1st%20shop%23.py", import.meta.url)');
  expect(generated).toMatch(/^[\n -~]*$/);
  const options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
  const { status, stdout } = node("node_modules/typescript/bin/tsc", ...options, "use.ts");
  expect([stdout, status]).toEqual(["", 0]);
});

test("overwrites only what it wrote", () => {
  const { kiln, cwd } = folder({ "shop.py": contract, "mine.ts": "// Mine" });
  expect(kiln("types", "shop.py", "-o", "mine.ts").status).toBe(2);
  expect(readFileSync(join(cwd, "mine.ts"), "utf8")).toBe("// Mine");
});

test("a folder gives a client for each contract, or none if one is refused", () => {
  const contract = "@export\ndef f():\n    pass\n";
  const { kiln, write, cwd } = folder({
    "src/a.s.py": contract,
    "src/more/b.py": contract,
    "src/test_a.py": "",
    "src/z.py": "",
  });
  expect([kiln("types", "src", "-o", "out").status, existsSync(join(cwd, "out"))]).toEqual([1, false]);
  write("src/z.py", contract);
  expect(kiln("types", "src", "-o", "out").status).toBe(0);
  expect(readdirSync(join(cwd, "out"), { recursive: true }).sort()).toEqual(["a.ts", "more", "more/b.ts", "z.ts"]);
  expect(readFileSync(join(cwd, "out/more/b.ts"), "utf8")).toContain('new URL("../../src/more/b.py"');
});
