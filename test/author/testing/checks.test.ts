import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { byValue, checkGas, Decimal, matchers, TestChain } from "#dist/author/testing/index.js";
import { folder } from "../../cli/author/support.js";

expect.extend(matchers);
afterEach(() => vi.unstubAllEnvs());

const SHOP = `import currency
theirs = ForeignHash(foreign_contract="currency", foreign_name="balances")
sales = Hash()

@export
def buy(price: float):
    currency.transfer_from(amount=price, to=ctx.this, main_account=ctx.caller)
    inner = Variable()
    inner.set(price)
    return theirs[ctx.caller]
`;

test("numbers are compared by value, at any depth", () => {
  expect({ a: [2n, new Decimal("0.10")], b: new Set([1n]) }).toEqualValue({
    a: [new Decimal("2.0"), 0.1],
    b: new Set([1]),
  });
  for (const other of [2n ** 53n, "9007199254740993", null]) expect(2n ** 53n + 1n).not.toEqualValue(other);
  expect(new Set([1n])).not.toEqualValue(new Set([2n]));
  expect(new Decimal(`1.${"0".repeat(29)}1`)).toBeAbove(1);
  expect(1n).toBeAtLeast(new Decimal(1));
  expect(1n).toBeAtMost(1);
  expect(1n).not.toBeBelow(1);
  expect(() => expect(new Decimal("2.5")).toEqualValue(3)).toThrow("expected 2.5 to equal 3");
  expect(() => expect(null).not.toBeAbove(1)).toThrow("null is not a number");
  expect([byValue(1n, 1), byValue(1n, 2), byValue(1n, "1")]).toEqual([true, false, undefined]);
});

test("a store that the contract does not have is an error", () => {
  const chain = new TestChain();
  const shop = chain.deploy("con_shop", SHOP);
  expect(() => shop.get("sale", "ann")).toThrow(`con_shop has no store "sale"; write 'sales'`);
  expect(() => shop.set("nothing", [], 1)).toThrow("no store");
  expect(() => shop.entries("theirs")).toThrow("it is a ForeignHash");
  expect([shop.get("inner"), shop.get("sales:ann"), shop.get("__developer__")]).toEqual([null, null, "sys"]);
});

test("a funded currency is supplied when it is needed, until the test gives its own", () => {
  const chain = new TestChain({ signer: "ann" });
  expect(chain.get("currency.__source__")).toBeNull();
  const [shop, currency] = [chain.deploy("con_shop", SHOP), chain.contract("currency")];
  expect(() => shop.call("buy", { price: 2.5 })).toThrow("allowance");
  currency.call("approve", { amount: 5, to: "con_shop" });
  expect(shop.call("buy", { price: 2.5 })).toEqualValue(999_997.5);
  expect(["con_shop", "bea"].map((address) => currency.call("balance_of", { address }))).toEqualValue([2.5, 1_000_000]);

  chain.deployFile("examples/token.py", { name: "currency", signer: "sys", args: { supply: 7 } });
  expect(currency.entries("balances")).toEqualValue({ sys: 7 });
});

test("`kiln run` supplies it too, with the signer's approval", () => {
  const { stdout, stderr } = folder({ "shop.py": SHOP }).kiln("run", "shop.py", "buy", "price=2.5", "--signer", "ann");
  expect(stdout).toContain('result  {"__fixed__":"999997.5"}');
  expect(stderr).toContain("stand-in");
});

test("the gas snapshot records new names and falls, and refuses a rise", () => {
  vi.stubEnv("CI", "");
  const file = join(folder().cwd, "gas/snapshot.json");
  const check = (name, gas) => () => checkGas(name, { gas }, { file });
  for (const [name, gas] of [
    ["transfer", 10_000],
    ["approve", 50],
    ["transfer", 90],
  ])
    check(name, gas)();
  expect(check("transfer", 91)).toThrow('"transfer" rose from 90 to 91 (+1)');
  expect(readFileSync(file, "utf8")).toBe('{\n  "approve": 50,\n  "transfer": 90\n}\n');

  vi.stubEnv("CI", "true");
  check("transfer", 80)();
  check("transfer", 90)();
  expect(check("transfer", 91)).toThrow("rose");
  expect(check("mint", 1)).toThrow('lacks "mint"');
  vi.stubEnv("KILN_UPDATE_GAS", "1");
  check("transfer", 91)();
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ approve: 50, transfer: 91 });

  writeFileSync(file, "<<<<<<< HEAD");
  expect(check("transfer", 1)).toThrow(`Cannot read ${file}`);
  expect(readFileSync(file, "utf8")).toBe("<<<<<<< HEAD");
});
