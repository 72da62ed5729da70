import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../errors.js";
import { printable } from "../receipts.js";
import { writeFile } from "./generated.js";
import { stubFiles } from "./stubs.js";
import { writeTypes } from "./types.js";

const CONTRACT_PATH = "contracts/counter.py";
const TYPES_PATH = "test/counter.ts";

const CONTRACT = `\
count = Variable()

Incremented = LogEvent("Incremented", {"by": indexed(str), "count": int})


@construct
def seed(start: int = 0):
    count.set(start)


@export(typecheck=True)
def increment(step: int = 1) -> int:
    assert step > 0, "The step must be positive"
    count.set(count.get() + step)
    Incremented({"by": ctx.caller, "count": count.get()})
    return count.get()
`;

const TEST = `\
import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";
import { deployCounter } from "./counter.js";

test("counts, and says who did", () => {
  const counter = deployCounter(new TestChain(), { args: { start: 10 } });
  expect(counter.as("ann").call("increment", { step: 5 })).toBe(15n);
  expect(counter.get("count")).toBe(15n);
  expect(counter.events("Incremented")).toEqual([{ by: "ann", count: 15n }]);
});

test("refuses to count down", () => {
  const counter = deployCounter(new TestChain());
  expect(() => counter.call("increment", { step: -1 })).toThrow("The step must be positive");
});
`;

const VITEST_CONFIG = `\
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The first deployment of a new contract loads the compiler.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Kiln is linked and built already, so vitest need not transform it.
    server: { deps: { external: [/\\/dist\\//] } },
  },
});
`;

const TSCONFIG = {
  compilerOptions: { target: "es2023", module: "nodenext", strict: true, noEmit: true, skipLibCheck: true },
  include: ["test"],
};

/** A directory that has its own keeps them. */
const SETTINGS = {
  ".gitignore": "node_modules\ncoverage\n*.speedscope.json\n",
  ".npmrc": "# Without this, npm builds the copy of Kiln that it links to again.\nignore-scripts=true\n",
};

const asJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** Kiln is on no registry, so the project depends on the copy that is running. */
function manifestFor(directory: string): object {
  const kiln = resolve(fileURLToPath(new URL("../../..", import.meta.url)));
  const { vitest } = JSON.parse(readFileSync(join(kiln, "package.json"), "utf8")).devDependencies;
  const words = basename(directory)
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ["contracts"];
  return {
    name: words.join("-"),
    private: true,
    type: "module",
    scripts: {
      test: "npm run --silent types && vitest run",
      types: "kiln types contracts -o test",
      lint: "kiln lint contracts",
    },
    devDependencies: { kilnvm: `file:${kiln}`, vitest },
  };
}

/** Overwrites nothing: if any of its files is there, it writes none. */
export async function init(directory: string, { json }: { json?: boolean }): Promise<void> {
  const root = resolve(directory);
  const files: Record<string, string> = {
    "package.json": asJson(manifestFor(root)),
    "tsconfig.json": asJson(TSCONFIG),
    "vitest.config.ts": VITEST_CONFIG,
    [CONTRACT_PATH]: CONTRACT,
    "test/counter.test.ts": TEST,
  };
  const present = [...Object.keys(files), TYPES_PATH].filter((name) => existsSync(join(root, name)));
  if (present.length > 0) {
    throw new UserError(
      `Cannot start a project in ${root}: it has ${present.join(", ")} already. Name a new directory`,
    );
  }
  for (const [name, text] of Object.entries(SETTINGS)) if (!existsSync(join(root, name))) files[name] = text;
  const stubs = await stubFiles(directory, { keepsOwn: true });
  for (const [name, text] of Object.entries(files)) writeFile(join(directory, name), text, "wx");
  for (const [name, text] of Object.entries(stubs.files)) writeFile(join(directory, name), text);
  if (stubs.advice) console.error(stubs.advice);
  await writeTypes(join(root, CONTRACT_PATH), { output: join(root, TYPES_PATH) });

  const written = [...Object.keys({ ...files, ...stubs.files }), TYPES_PATH].sort();
  if (json) return console.log(JSON.stringify({ directory: root, files: written }));
  const quoted = /^[\w./-]+$/.test(directory) ? directory : `'${directory.replaceAll("'", "'\\''")}'`;
  const next = [...(root === process.cwd() ? [] : [`cd ${quoted}`]), "npm install", "npm test"];
  console.log(printable([`Wrote in ${root}:`, ...written].join("\n  ")));
  console.log(printable(["\nNext:", ...next].join("\n  ")));
}
