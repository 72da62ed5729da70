import { expect, test } from "vitest";
import { createEngine, MemoryStore } from "#dist/index.js";
import { exported } from "./support.js";

/** The source that takes the most memory for its size: events with many fields, whose long names are constants. */
function eventful(count) {
  const letters = [..."ABCDEFGHJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"];
  const names = letters.map((letter) => `${letter}='${letter}${'"'.repeat(63)}'\n`).join("");
  const fields = letters.map((letter) => `${letter}:I`).join();
  const events = Array.from({ length: count }, (_, index) => `e${index}=LogEvent('${index}',{${fields}})\n`);
  return `I=int\n${names}${events.join("")}${exported("every()", `return len((${events.map((_, index) => `e${index}`)},))`)}`;
}

const MAIN = exported(
  "load(count: int, fill: bool)",
  `total = sum([importlib.call(f"con_{index}", "every") for index in range(count)])
while fill:
    chunk = "x" * 4096
return total`,
);

test("receipts are the same whether modules are cached, loaded, or too many for the cache", () => {
  const [events, contracts] = [500, 12];
  const source = JSON.stringify(eventful(events));
  const store = new MemoryStore([
    ["con_main.__source__", JSON.stringify(MAIN)],
    ...Array.from({ length: contracts }, (_, index) => [`con_${index}.__source__`, source]),
  ]);
  const engine = createEngine({ store, rules: 1 });
  const load = (count, fill) =>
    engine.call({ contract: "con_main", function: "load", kwargs: { count, fill } }).encoded;

  const cold = load(2, true);
  expect(cold.error).toBe("MemoryError");
  expect(load(2, true)).toEqual(cold);
  const overflowing = load(contracts, true);
  expect(overflowing.error).toBe("MemoryError");
  expect(load(2, true)).toEqual(cold);
  expect(load(contracts, true)).toEqual(overflowing);
  expect(load(contracts, false).result).toBe(String(events * contracts));
});
