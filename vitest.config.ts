import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    exclude: ["test/interop/**", "**/node_modules/**"],
    // The built package runs as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
    env: { KILN_CACHE_DIR: fileURLToPath(new URL(".cache/contracts", import.meta.url)) },
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
