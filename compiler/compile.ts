import { type Binaryen, injectMetering, type Rules, type RulesOption, rulesOf } from "../gas/index.js";
import { type BytecodeModule, buildImage, constantsOf, lower, type Probe } from "./bytecode/index.js";
import { type Diagnostic, formatDiagnostic } from "./diagnostics.js";
import { check } from "./lint/index.js";
import type { Module } from "./syntax/index.js";
import { emit, withPace } from "./wasm/index.js";

const MOST_SHOWN = 20;

/** A contract that the parser or the linter refuses. The message is a deployment's `LintingError`. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    source: string,
  ) {
    const shown = diagnostics
      .slice(0, MOST_SHOWN)
      .map((diagnostic) => formatDiagnostic(diagnostic, source, "<source>"));
    super(
      [...shown, ...(diagnostics.length > MOST_SHOWN ? [`and ${diagnostics.length - MOST_SHOWN} more`] : [])].join(
        "\n",
      ),
    );
  }
}

export interface Artefact {
  /** The constants and the description of the module, which the runtime loads. */
  readonly image: Uint8Array;
  readonly wasm: Uint8Array;
}

export interface CompileOptions extends RulesOption {
  /** Runs binaryen's optimizer. It changes no receipt; it is off because engines optimize the code again anyway. */
  readonly optimize?: boolean;
  /** Also gives the Wasm as text. */
  readonly text?: boolean;
}

export function parseAndLint(source: string, rules: Rules): Module {
  const { module, errors } = check(source, rules);
  if (!module || errors.length > 0) throw new CompileError(errors, source);
  return module;
}

export function compileBytecode(source: string, options: RulesOption = {}, probes?: Probe[]): BytecodeModule {
  const rules = rulesOf(options.rules);
  return lower(parseAndLint(source, rules), rules, probes);
}

/** binaryen takes most of a second to load, so nothing imports it until it must compile. */
export const loadBinaryen = async (): Promise<Binaryen> => (await import("#binaryen")).default;

function assemble(binaryen: Binaryen, bytecode: BytecodeModule, options: CompileOptions): Artefact & { text?: string } {
  const pool = constantsOf(bytecode);
  const { module, functions, paced } = emit(binaryen, bytecode, pool);
  try {
    injectMetering(binaryen, module, functions);
    if (options.optimize) module.optimize();
    const text = options.text ? module.emitText() : undefined;
    // The optimizer merges and removes functions, so what the emitter knew of them no longer holds.
    const wasm = options.optimize ? module.emitBinary() : withPace(module.emitBinary(), paced);
    return { image: buildImage(bytecode, pool), wasm, text };
  } finally {
    module.dispose();
  }
}

export const compileWith = (
  binaryen: Binaryen,
  source: string,
  options: CompileOptions = {},
): Artefact & { text?: string } => assemble(binaryen, compileBytecode(source, options), options);

export async function compile(source: string, options: CompileOptions = {}): Promise<Artefact & { text?: string }> {
  const bytecode = compileBytecode(source, options);
  return assemble(await loadBinaryen(), bytecode, options);
}
