import type { Script, Step } from "./script.js";

/** Drops runs of items, long ones first, for as long as what is left still fails. */
function reduce<Item>(items: readonly Item[], fails: (items: readonly Item[]) => boolean): readonly Item[] {
  for (let size = Math.ceil(items.length / 2); size > 0; size = size > 4 ? size >> 1 : size - 1) {
    for (let end = items.length; end > 0; end -= size > 4 ? size : 1) {
      const fewer = items.toSpliced(Math.max(end - size, 0), size);
      if (fewer.length < items.length && fails(fewer)) items = fewer;
    }
  }
  return items;
}

/** The source in a step that has one. */
export function sourceOf(step: Step): string | undefined {
  return typeof step === "string" && /^\{"op":"(deploy|lint)"/.test(step) ? JSON.parse(step).code : undefined;
}

export const withSource = (step: string, code: string): string =>
  step.replace(/"code":"(?:[^"\\]+|\\.)*"/, () => `"code":${JSON.stringify(code)}`);

/** The source without the functions that neither it nor the steps name. This saves most of the compiling. */
function withoutUnused(source: string, steps: string): string {
  const parts = source.split(/(?<=\n\n)/);
  const used = parts.filter((part) => {
    const name = /^(?:@export\n)?def (\w+)/.exec(part)?.[1];
    return !name || `${source} ${steps}`.split(new RegExp(`\\b${name}\\b`)).length > 2;
  });
  return used.length === parts.length ? source : withoutUnused(used.join(""), steps);
}

/** The fewest steps, definitions and lines found that still fail. The first step, a reset, stays. */
export function shrink([reset, ...steps]: Script, fails: (script: Script) => boolean): Script {
  let script = [reset, ...reduce(steps, (fewer) => fails([reset, ...fewer]))];
  const calls = script.filter((step) => sourceOf(step) === undefined).join();
  const pruned = script.map((step) => {
    const source = sourceOf(step);
    return source === undefined ? step : withSource(step as string, withoutUnused(source, calls));
  });
  if (fails(pruned)) script = pruned;
  for (const boundary of [/(?<=\n\n)/, /(?<=\n)/]) {
    for (const [index, step] of script.entries()) {
      const source = sourceOf(step);
      if (source === undefined) continue;
      const rebuilt = (parts: readonly string[]): Step[] =>
        script.with(index, withSource(step as string, parts.join("")));
      script = rebuilt(reduce(source.split(boundary), (fewer) => fails(rebuilt(fewer))));
    }
  }
  return script;
}
