import { lint } from "../../compiler/index.js";
import { formatDiagnostics } from "../diagnostics.js";
import { ExitCode } from "../errors.js";
import { readSource } from "../source.js";

export function lintFiles(paths: readonly string[], { json }: { json?: boolean }): void {
  const reports = paths.map((file) => {
    const source = readSource(file);
    const { errors, warnings } = lint(source);
    if (!json && errors.length + warnings.length > 0) {
      console.log(formatDiagnostics([...errors, ...warnings], source, file, process.stdout));
    }
    return { file, diagnostics: errors, warnings };
  });
  if (json) console.log(JSON.stringify(reports));
  process.exitCode = reports.some(({ diagnostics }) => diagnostics.length > 0) ? ExitCode.failure : ExitCode.success;
}
