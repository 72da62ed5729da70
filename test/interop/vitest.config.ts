import { defineConfig } from "vitest/config";
import base, { SLOW_TESTS } from "../../vitest.config.js";

// These tests install real peers under .cache/, so they need the network once and take minutes.
export default defineConfig({
  test: {
    ...base.test,
    include: ["test/interop/**/*.test.ts", ...SLOW_TESTS],
    exclude: [],
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
