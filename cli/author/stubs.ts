import { existsSync } from "node:fs";
import { join } from "node:path";
import { loadStubs, printable } from "../../author/index.js";
import { readText } from "../source.js";
import { requireReplaceable, writeFile } from "./generated.js";

const SETTINGS_FILE = "pyrightconfig.json";

/** The file that pyright takes a project's settings from, if there is one. */
function settingsIn(directory: string): string | undefined {
  const [own, shared] = [join(directory, SETTINGS_FILE), join(directory, "pyproject.toml")];
  if (existsSync(own)) return own;
  return existsSync(shared) && /^\s*\[tool\.(based)?pyright\b/m.test(readText(shared)) ? shared : undefined;
}

/** The stubs, and pyright's settings unless the project has some, by file name. `advice` is what those lack. */
export async function stubFiles(
  directory: string,
  { keepsOwn = false } = {},
): Promise<{ files: Record<string, string>; advice?: string }> {
  const { PYRIGHT_SETTINGS, STUBS_FILE, STUBS_HEADER, stubs } = await loadStubs();
  if (keepsOwn && existsSync(join(directory, STUBS_FILE))) return { files: {} };
  requireReplaceable(join(directory, STUBS_FILE), STUBS_HEADER, "stubs");
  const files = { [STUBS_FILE]: stubs() };
  const present = settingsIn(directory);
  if (!present) return { files: { ...files, [SETTINGS_FILE]: `${JSON.stringify(PYRIGHT_SETTINGS, null, 2)}\n` } };
  const text = readText(present);
  const lines = Object.entries(PYRIGHT_SETTINGS)
    .filter(([name]) => !text.includes(name))
    .map(([name, value]) => `${present.endsWith(".toml") ? `${name} =` : `"${name}":`} ${JSON.stringify(value)}`);
  const advice = [`Add to pyright's settings in ${present}, or it will find fault with correct contracts:`, ...lines];
  return { files, advice: lines.length > 0 ? printable(advice.join("\n  ")) : undefined };
}

export async function writeStubs(directory: string): Promise<void> {
  const { files, advice } = await stubFiles(directory);
  for (const [name, text] of Object.entries(files)) {
    writeFile(join(directory, name), text);
    console.log(printable(join(directory, name)));
  }
  if (advice) console.error(advice);
}
