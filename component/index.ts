import { readFileSync } from "node:fs";
import { componentEmbed, componentNew } from "@bytecodealliance/jco-transpile/wasm-tools";
import { type Artefact, CompileError, compile, compileBytecode } from "../compiler/index.js";
import { type RulesOption, rulesOf } from "../gas/index.js";
import { runtimeFile } from "../runtime-asm/abi/index.js";
import { type Refusal, SUBMISSION_SOURCE } from "../vm/index.js";
import { storedText } from "./catalogue.js";
import { linkModule } from "./link.js";

/** The interface of every component. */
export const WIT = readFileSync(new URL("../../component/kiln.wit", import.meta.url), "utf8");

async function compileOrRefuse(source: string, options: RulesOption): Promise<Artefact | Refusal> {
  try {
    return await compile(source, options);
  } catch (error) {
    if (error instanceof CompileError) return { refusal: error.message };
    throw error;
  }
}

/**
 * Links the runtime, `submission` and these contracts into a Wasm component. A source that the compiler refuses is
 * linked as its `LintingError`. The bytes do not depend on the order of the sources.
 */
export async function linkComponent(sources: Iterable<string>, options: RulesOption = {}): Promise<Uint8Array> {
  const contracts = new Map([["", await compileOrRefuse(SUBMISSION_SOURCE, options)]]);
  let usesZk = false;
  for (const source of [...new Set(sources)].sort()) {
    const code = await compileOrRefuse(source, options);
    contracts.set(storedText(source), code);
    usesZk ||= !("refusal" in code) && compileBytecode(source, options).usesZk;
  }
  const runtime = readFileSync(new URL(`../${runtimeFile(rulesOf(options.rules))}`, import.meta.url));
  const binary = await linkModule(runtime, contracts, usesZk);
  return componentNew(await componentEmbed({ binary, witSource: WIT }), []);
}
