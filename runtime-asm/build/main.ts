// Builds the runtime. Arguments name the builds to make: `release`, `checked`, or `quick`, which puts an unoptimized
// build with assertions in the release's place. `--entry FILE --out FILE` builds another entry point, for tests.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Address, MOST_PAGES } from "../abi/index.js";
import { generate } from "./generate.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const SOURCE = join(ROOT, "runtime-asm/assembly");
const OUTPUT = join(ROOT, "dist/runtime-asm");

const COMMON = [
  ...["--runtime", "stub", "--enable", "simd", "--exportTable", "--use", "abort=", "--uncheckedBehavior", "always"],
  ...["--memoryBase", String(Address.statics), "--initialMemory", String(Address.arena / 65536 + 32)],
  ...["--maximumMemory", String(MOST_PAGES)],
];
const BUILDS: Record<string, { file: string; flags: string[] }> = {
  release: { file: "runtime.wasm", flags: ["-O3", "--noAssert"] },
  checked: { file: "runtime.checked.wasm", flags: ["-O1", "--debug"] },
  quick: { file: "runtime.wasm", flags: ["--debug"] },
};

function readSources(): Map<string, string> {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  const written = paths.filter((path) => path.endsWith(".ts") && !path.startsWith("generated/")).sort();
  return new Map(written.map((path) => [path, readFileSync(join(SOURCE, path), "utf8")]));
}

function writeGenerated(sources: Map<string, string>): string[] {
  const homes = new Map<string, string[]>();
  for (const [path, text] of sources) {
    for (const [, name] of text.matchAll(/^export function (\w+)/gm)) {
      homes.set(name, [...(homes.get(name) ?? []), `../${path.slice(0, -3)}`]);
    }
  }
  const files = generate((name) => {
    const found = homes.get(name) ?? [];
    if (found.length !== 1) console.error(`The runtime must export ${name} once, but has it in [${found}]`);
    return found.length === 1 ? found[0] : "./tables";
  });
  mkdirSync(join(SOURCE, "generated"), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(SOURCE, "generated", name), text);
  return Object.values(files);
}

/**
 * TypeScript's tools cannot parse a decorator on a function, so the sources write it as a comment. Every global is
 * lazy, which makes the order of the files irrelevant: Python's types call each other, so their imports have cycles.
 */
function readFile(name: string, folder: string): string | null {
  const path = join(folder, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8")
    .replace(/^\/\/ @inline$/gm, "@inline")
    .replace(/^(export )?(let|const) (?!enum)/gm, "@lazy $&");
}

async function compile(entry: string, output: string, flags: string[], inputs: string[]): Promise<void> {
  const hash = createHash("sha256").update(JSON.stringify([COMMON, flags, inputs, readFile(entry, ROOT)]));
  const stamp = hash.digest("hex");
  if (existsSync(output) && readFile(`${output}.stamp`, "") === stamp) return;
  const { main } = await import("assemblyscript/asc");
  const { error } = await main([entry, "--baseDir", ROOT, "-o", "runtime.wasm", ...COMMON, ...flags], {
    stderr: process.stderr,
    readFile,
    writeFile: (_, contents) => writeFileSync(output, contents),
  });
  if (error) {
    console.error(`The runtime did not build: ${error.message}`);
    process.exit(1);
  }
  writeFileSync(`${output}.stamp`, stamp);
}

const { values, positionals } = parseArgs({
  options: { entry: { type: "string" }, out: { type: "string" } },
  allowPositionals: true,
});
const sources = readSources();
const inputs = [...sources.values(), ...writeGenerated(sources)];
for (const name of positionals) {
  const { file, flags } = BUILDS[name];
  const entry = values.entry ?? "runtime-asm/assembly/generated/entry.ts";
  await compile(entry, values.out ?? join(OUTPUT, file), flags, inputs);
}
