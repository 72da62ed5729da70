// The compiled code of one function.
import {
  type BytecodeModule,
  CompileError,
  compile,
  compileBytecode,
  printBytecode,
  sourceSizeFault,
} from "../../../compiler/index.js";

export type Form = "bytecode" | "wat";

export interface Listing {
  /** The contract's functions, and then its top level. */
  readonly routines: readonly { readonly name: string; readonly line: number }[];
  readonly chosen: number;
  readonly text: string;
}

const MOST_CHARACTERS = 300_000;

/** The printed module is a header with the long constants, the top level, and the functions, between blank lines. */
function bytecodeOf(module: BytecodeModule, index: number): string {
  const [header, body, ...functions] = printBytecode(module).trimEnd().split("\n\n");
  const text = functions[index] ?? body;
  const used = new Set(text.match(/\bk\d+\b/g));
  const constants = header.split("\n").filter((line) => used.has(line.split(" ", 1)[0]));
  return constants.length > 0 ? `${text}\n\n${constants.join("\n")}` : text;
}

let compiled = { source: "", text: "" };

/** A function's name in Wasm starts with its index, and so do those of its pieces. */
async function watOf(source: string, module: BytecodeModule, index: number): Promise<string> {
  if (compiled.source !== source) compiled = { source, text: (await compile(source, { text: true })).text! };
  const start = index < module.functions.length ? `(func $${index}_` : "(func $module";
  const fields = compiled.text.replace(/\n\)\s*$/, "").split(/\n (?=\()/);
  return fields
    .filter((field) => field.startsWith(start))
    .map((field) => field.replaceAll("\n ", "\n"))
    .join("\n\n");
}

/** The code of the function that a line is in. Undefined if the source does not compile. */
export async function listingAt(source: string, line: number, form: Form): Promise<Listing | undefined> {
  if (sourceSizeFault(source)) return undefined;
  let module: BytecodeModule;
  try {
    module = compileBytecode(source);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
  const { functions } = module;
  const lines = source.split("\n");
  let start = line;
  while (lines[start - 1]?.startsWith("@")) start++;
  const found = functions.findLastIndex(
    (each) => each.line <= start && (each.line === start || each.code.some((step) => step.line >= start)),
  );
  const chosen = found < 0 ? functions.length : found;
  const text = form === "wat" ? await watOf(source, module, chosen) : bytecodeOf(module, chosen);
  return {
    routines: [...functions.map(({ name, line }) => ({ name, line })), { name: "(top level)", line: 0 }],
    chosen,
    text: text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n… kiln compile gives the rest` : text,
  };
}
