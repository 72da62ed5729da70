import { NEWEST_RULES, type Rules } from "../../gas/index.js";

/** The runtime is built once for each version of the rules. This is a build's path in dist/. */
export function runtimeFile(rules: Rules, build: "release" | "checked" = "release"): string {
  return `runtime-asm/runtime${rules === NEWEST_RULES ? "" : `-${rules.version}`}${build === "checked" ? ".checked" : ""}.wasm`;
}
