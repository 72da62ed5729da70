import { expect, test, vi } from "vitest";
import { createEngine } from "#dist/index.js";

test("a wake-up that comes before the compiler's reply is not taken for it", () => {
  const wait = vi.spyOn(Atomics, "wait").mockReturnValueOnce("ok");
  const engine = createEngine({ cacheDirectory: false });
  expect(engine.deploy({ name: "con_one", code: "@export\ndef one():\n    return 1\n" }).status).toBe(0);
  expect(wait).toHaveBeenCalled();
  wait.mockRestore();
});
