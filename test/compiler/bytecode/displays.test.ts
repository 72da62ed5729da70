import { expect, test } from "vitest";
import { evaluate } from "../../support/contracts.js";

test("a dict display evaluates its entries before it hashes a key, up to each **", () => {
  const displays = ["{[]: 1, None: ()[0]}", "{[]: 1, **{}, None: ()[0]}", "{k: 1, 'b': 2, **{k: 3}, k + k: 4, 'b': 5}"];
  expect(evaluate(displays, "k = str(['a'][0])")).toEqual([
    "IndexError: tuple index out of range",
    expect.stringMatching(/^TypeError: .*unhashable/),
    '{"a":3,"b":5,"aa":4}',
  ]);
});
