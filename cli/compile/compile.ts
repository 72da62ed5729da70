import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, compileBytecode, describe, printBytecode } from "../../compiler/index.js";
import { compiling } from "../diagnostics.js";
import { attempt, UserError } from "../errors.js";
import { readSource, stemOf } from "../source.js";

type Form = "bytecode" | "wat" | "wasm" | "abi";

const FORMS: Record<Form, { extension: string; make(source: string): Promise<string | Uint8Array> | string }> = {
  bytecode: { extension: "bytecode", make: (source) => printBytecode(compileBytecode(source)) },
  wat: { extension: "wat", make: async (source) => (await compile(source, { text: true })).text! },
  wasm: { extension: "wasm", make: async (source) => (await compile(source)).wasm },
  abi: { extension: "abi.json", make: (source) => `${JSON.stringify(describe(source), null, 2)}\n` },
};

export async function compileFile(path: string, { emit, output }: { emit?: Form; output?: string }): Promise<void> {
  const source = readSource(path);
  if (output === undefined) {
    if (emit === "wasm" && process.stdout.isTTY)
      throw new UserError("Wasm is not text: give -o DIR, or redirect the output");
    process.stdout.write(await compiling(path, source, FORMS[emit ?? "bytecode"].make));
    return;
  }
  for (const { extension, make } of emit ? [FORMS[emit]] : Object.values(FORMS)) {
    const contents = await compiling(path, source, make);
    const target = join(output, `${stemOf(path)}.${extension}`);
    attempt(`write ${target}`, () => {
      mkdirSync(output, { recursive: true });
      writeFileSync(target, contents);
    });
    console.log(target);
  }
}
