import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** These need no peer, but start too many processes for the five minutes of `npm test`. They run with `test:interop`. */
export const SLOW_TESTS = [
  "test/chain/durability.test.ts",
  "test/cli/{compile,node,rules}.test.ts",
  "test/component/component.test.ts",
  "test/node/{development,rules}.test.ts",
  "test/node/history/embedded.test.ts",
  "test/tools/conformance/live.test.ts",
];

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    exclude: ["test/interop/**", ...SLOW_TESTS, "**/node_modules/**"],
    // The built package runs as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
    env: { KILN_CACHE_DIR: fileURLToPath(new URL(".cache/contracts", import.meta.url)) },
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
