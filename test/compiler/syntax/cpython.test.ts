import { describe, expect, it } from "vitest";
import { describeWithCPython, describeWithKiln } from "./outline.js";
import { generateProgram, mutate, seeded } from "./programs.js";

function sample(count, make) {
  const sources = [];
  while (sources.length < count) {
    const source = make();
    if (source !== undefined) sources.push(source);
  }
  return describeWithCPython(sources).map((theirs, index) => {
    return { source: sources[index], theirs, ours: describeWithKiln(sources[index]) };
  });
}

describe("the parser, beside CPython's", () => {
  it("builds the same trees with the same positions", () => {
    const random = seeded(1);
    for (const { source, ours, theirs } of sample(600, () => generateProgram(random))) {
      expect(theirs.tree, source).toBeDefined();
      expect(JSON.stringify(ours), source).toBe(JSON.stringify(theirs));
    }
  });

  it("accepts the same damaged programs, and nearly always blames the same line", () => {
    const random = seeded(2);
    // These forms have changed since Python 3.11, but for the last: CPython refuses `case a(b, _=1)` by accident.
    const unsettled = /f['"]|\btype\b|except|\\N|_ ?=/;
    const results = sample(3000, () => {
      const source = mutate(generateProgram(random), random);
      return source.length < 200 && !unsettled.test(source) ? source : undefined;
    });
    for (const { source, ours, theirs } of results) {
      expect(JSON.stringify(ours.tree), source).toBe(JSON.stringify(theirs.tree));
    }
    const refused = results.filter(({ theirs }) => theirs.line);
    expect(refused.length).toBeGreaterThan(1000);
    expect(refused.filter(({ ours, theirs }) => ours.line === theirs.line).length / refused.length).toBeGreaterThan(
      0.97,
    );
  });
});
