// Builds the runtime, for each version of the rules on a thread of its own. Arguments name the builds to make:
// `release`, `checked`, or `quick`, which puts an unoptimized build with assertions in the release's place.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { ALL_RULES, NEWEST_RULES, type Rules, rulesOf } from "../../gas/index.js";
import { Address, MOST_PAGES, runtimeFile } from "../abi/index.js";
import { generate } from "./generate.js";
import { kernels } from "./kernels.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const SOURCE = join(ROOT, "runtime-asm/assembly");
const GENERATED = join(SOURCE, "generated");
const ENTRY = "runtime-asm/assembly/generated/entry.ts";

const COMMON = [
  ...["--runtime", "stub", "--enable", "simd", "--exportTable", "--use", "abort=", "--uncheckedBehavior", "always"],
  ...["--memoryBase", String(Address.statics), "--initialMemory", String(Address.arena / 65536 + 32)],
  ...["--maximumMemory", String(MOST_PAGES)],
];
const BUILDS: Record<string, { file: "release" | "checked"; flags: string[] }> = {
  release: { file: "release", flags: ["-O3", "--noAssert"] },
  checked: { file: "checked", flags: ["-O1", "--debug"] },
  quick: { file: "release", flags: ["--debug"] },
};

function readSources(): Map<string, string> {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  const written = paths.filter((path) => path.endsWith(".ts") && !path.startsWith("generated/")).sort();
  return new Map(written.map((path) => [path, readFileSync(join(SOURCE, path), "utf8")]));
}

/** The generated files by their paths. */
function generatedFor(rules: Rules, sources: Map<string, string>): Map<string, string> {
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
  }, rules);
  return new Map(
    Object.entries({ ...files, "kernels.ts": kernels() }).map(([name, text]) => [join(GENERATED, name), text]),
  );
}

/**
 * TypeScript's tools cannot parse a decorator on a function, so the sources write it as a comment. Every global is
 * lazy, which makes the order of the files irrelevant: Python's types call each other, so their imports have cycles.
 */
const decorated = (text: string): string =>
  text.replace(/^\/\/ @inline$/gm, "@inline").replace(/^(export )?(let|const) (?!enum)/gm, "@lazy $&");

const readIfThere = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

interface Target {
  readonly version: number;
  readonly build: string;
}

function plan({ version, build }: Target): { output: string; stamp: string; generated: Map<string, string> } {
  const [rules, sources] = [rulesOf(version), readSources()];
  const generated = generatedFor(rules, sources);
  const inputs = [COMMON, BUILDS[build].flags, [...sources.values()], [...generated.values()]];
  const stamp = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
  return { output: join(ROOT, "dist", runtimeFile(rules, BUILDS[build].file)), stamp, generated };
}

function isStale(target: Target): boolean {
  const { output, stamp } = plan(target);
  return !existsSync(output) || readIfThere(`${output}.stamp`) !== stamp;
}

async function compile(target: Target): Promise<void> {
  const { output, stamp, generated } = plan(target);
  const { main } = await import("assemblyscript/asc");
  const flags = [ENTRY, "--baseDir", ROOT, "-o", "runtime.wasm", ...COMMON, ...BUILDS[target.build].flags];
  const { error, stderr } = await main(flags, {
    readFile(name, folder) {
      const text = generated.get(join(folder, name)) ?? readIfThere(join(folder, name));
      return text === undefined ? null : decorated(text);
    },
    writeFile: (_, contents) => writeFileSync(output, contents),
  });
  process.stderr.write(String(stderr));
  if (error) {
    console.error(`The runtime of rules ${target.version} did not build: ${error.message}`);
    process.exitCode = 1;
  } else writeFileSync(`${output}.stamp`, stamp);
}

if (isMainThread) {
  // The builds take these from memory. On disk they serve editors and readers.
  mkdirSync(GENERATED, { recursive: true });
  for (const [path, text] of generatedFor(NEWEST_RULES, readSources())) writeFileSync(path, text);
  for (const { version } of ALL_RULES) {
    const targets = process.argv
      .slice(2)
      .map((build) => ({ version, build }))
      .filter(isStale);
    if (targets.length === 0) continue;
    new Worker(new URL(import.meta.url), { workerData: targets }).on("exit", (code) => (process.exitCode ||= code));
  }
} else {
  for (const target of workerData as Target[]) await compile(target);
}
