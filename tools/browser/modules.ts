// The two generated modules with which `kilnvm/browser` bundles anywhere.
import { readFileSync, writeFileSync } from "node:fs";
import { ALL_RULES } from "../../gas/index.js";
import { runtimeFile } from "../../runtime-asm/abi/index.js";

const BINARYEN = "node_modules/binaryen/index.js";

/** binaryen imports Node's modules when it finds itself in Node, and a bundler cannot know that it will not. */
const WITHOUT_NODE: readonly (readonly [RegExp, string])[] = [
  [/globalThis\.process\?\.versions\?\.node/g, "false"],
  [/await import\("node:\w+"\)|\w+\("node:\w+"\)/g, "({})"],
];

export function writeBinaryen(target: string): string[] {
  let text = readFileSync(BINARYEN, "latin1");
  for (const [pattern, replacement] of WITHOUT_NODE) {
    if (text.search(pattern) < 0) throw new Error(`${BINARYEN} no longer has ${pattern}`);
    text = text.replace(pattern, replacement);
  }
  const notice = "/*! binaryen (Apache-2.0), changed only in that its branches for Node are taken out. */\n";
  writeFileSync(target, notice + text, "latin1");
  return ["node_modules/binaryen/package.json", "dist/tools/browser/modules.js", target];
}

export function writeRuntimes(target: string): string[] {
  const paths = ALL_RULES.map((rules) => `dist/${runtimeFile(rules)}`);
  const entries = ALL_RULES.map(({ version }, index) => [version, readFileSync(paths[index], "base64")]);
  writeFileSync(target, `export const RUNTIMES = ${JSON.stringify(Object.fromEntries(entries))};\n`);
  return [...paths, "dist/gas/rules.js", "dist/tools/browser/modules.js", target];
}
