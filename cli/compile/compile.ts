import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, compileBytecode, describe, printBytecode } from "../../compiler/index.js";
import type { RulesOption } from "../../gas/index.js";
import { compiling } from "../diagnostics.js";
import { attempt, ExitCode, UserError } from "../errors.js";
import { readSource, readText, stemOf } from "../source.js";

type Form = "bytecode" | "wat" | "wasm" | "abi";
type Contents = string | Uint8Array;

interface Options extends RulesOption {
  readonly emit?: Form;
  readonly component?: boolean;
  readonly stored?: string;
  readonly output?: string;
}

const FORMS: Record<
  Form,
  { extension: string; make(source: string, options: RulesOption): Promise<Contents> | Contents }
> = {
  bytecode: { extension: "bytecode", make: (source, options) => printBytecode(compileBytecode(source, options)) },
  wat: { extension: "wat", make: async (source, options) => (await compile(source, { ...options, text: true })).text! },
  wasm: { extension: "wasm", make: async (source, options) => (await compile(source, options)).wasm },
  abi: { extension: "abi.json", make: (source, options) => `${JSON.stringify(describe(source, options), null, 2)}\n` },
};

function checkUsage(paths: readonly string[], { emit, component, stored, output }: Options): void {
  if (stored !== undefined && !component) throw new UserError("--stored works only with --component");
  if (paths.length === 0 && stored === undefined) throw new UserError("Name at least one contract to compile");
  if (output !== undefined) return;
  if (paths.length > 1 && !component) throw new UserError("Several contracts make several files: give -o DIR");
  if ((component || emit === "wasm") && process.stdout.isTTY)
    throw new UserError("Wasm is not text: give -o DIR, or redirect the output");
}

/** The source of each file. If the compiler refuses any, the error has the diagnostics of all. */
async function readContracts(paths: readonly string[], { rules }: Options): Promise<Map<string, string>> {
  const sources = new Map(paths.map((path) => [path, readSource(path)]));
  const refusals: string[] = [];
  for (const [path, source] of sources) {
    await compiling(path, source, () => compileBytecode(source, { rules })).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      refusals.push(error.message);
    });
  }
  if (refusals.length > 0) throw new UserError(refusals.join("\n"), ExitCode.failure);
  return sources;
}

function readStored(path: string): string[] {
  const parse = (line: string, index: number): string => {
    try {
      if (line.trimStart().startsWith('"')) return JSON.parse(line);
    } catch {}
    throw new UserError(`${path}, line ${index + 1}: a stored source must be one JSON string`);
  };
  return readText(path)
    .split("\n")
    .flatMap((line, index) => (line.trim() ? [parse(line, index)] : []));
}

async function componentFiles(
  sources: Map<string, string>,
  { stored, rules }: Options,
): Promise<Map<string, Contents>> {
  const exact = stored === undefined ? [] : readStored(stored);
  const { linkComponent, WIT } = await import("../../component/index.js");
  return new Map<string, Contents>([
    ["contracts.component.wasm", await linkComponent([...sources.values(), ...exact], { rules })],
    ["kiln.wit", WIT],
  ]);
}

async function formFiles(
  sources: Map<string, string>,
  { emit, output, rules }: Options,
): Promise<Map<string, Contents>> {
  const forms = emit || output === undefined ? [FORMS[emit ?? "bytecode"]] : Object.values(FORMS);
  const owners = new Map<string, string>();
  const files = new Map<string, Contents>();
  for (const [path, source] of sources) {
    const stem = stemOf(path);
    if (owners.has(stem)) throw new UserError(`${owners.get(stem)} and ${path} would be written to the same files`);
    owners.set(stem, path);
    for (const { extension, make } of forms) files.set(`${stem}.${extension}`, await make(source, { rules }));
  }
  return files;
}

/** Nothing is written until everything has compiled. Without a directory, the first file goes to standard output. */
export async function compileFiles(paths: readonly string[], options: Options): Promise<void> {
  checkUsage(paths, options);
  const files = await (options.component ? componentFiles : formFiles)(await readContracts(paths, options), options);
  const { output } = options;
  if (output === undefined) {
    process.stdout.write([...files.values()][0]);
    return;
  }
  for (const [name, contents] of files) {
    const target = join(output, name);
    attempt(`write ${target}`, () => {
      mkdirSync(output, { recursive: true });
      writeFileSync(target, contents);
    });
    console.log(target);
  }
}
