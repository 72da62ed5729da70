import { CompileError, type Diagnostic, formatDiagnostic } from "../compiler/index.js";
import { ExitCode, UserError } from "./errors.js";

/** `hasColors` honours NO_COLOR and TERM. */
export const hasColor = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && stream.hasColors();

export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  source: string,
  path: string,
  stream: NodeJS.WriteStream,
): string {
  const color = hasColor(stream);
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, source, path, { color })).join("\n");
}

/** Runs the compiler on a file's source, and turns its refusal into the command's. */
export async function compiling<Result>(
  path: string,
  source: string,
  stage: (source: string) => Result,
): Promise<Awaited<Result>> {
  try {
    return await stage(source);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    throw new UserError(formatDiagnostics(error.diagnostics, source, path, process.stderr), ExitCode.failure);
  }
}
