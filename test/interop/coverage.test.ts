import { expect, test } from "vitest";
import { folder, root } from "../cli/author/support.js";

const SIGN = "@export\ndef sign(x: int):\n    if x < 0:\n        return -1\n    return 1\n";

test.each(["forks", "threads"])("coverage sums the counts of vitest's %s", (pool) => {
  const suite = (x) => `import { TestChain } from "kilnvm/testing";
    import { test } from "vitest";
    test("sign", () => void new TestChain().deployFile("tests/sign.py").call("sign", { x: ${x} }));`;
  const { kiln, link } = folder({
    "vitest.config.mjs": `export default { test: { pool: "${pool}", maxWorkers: 2, testTimeout: 60_000, server: { deps: { external: [/\\/dist\\//] } } } };`,
    "tests/sign.py": SIGN,
    "tests/low.test.ts": suite(-1),
    "tests/high.test.ts": suite(1),
  });
  link();
  const { status, stdout, stderr } = kiln(
    "coverage",
    "--json",
    "--",
    process.execPath,
    `${root}/node_modules/vitest/vitest.mjs`,
    "run",
  );
  expect(status, stderr).toBe(0);
  const [file, ...others] = JSON.parse(stdout).files;
  expect([file.path, others]).toEqual(["tests/sign.py", []]);
  expect([...file.lines, ...file.branches].map(({ count }) => count)).toEqual([2, 2, 1, 1, 1, 1]);
});
