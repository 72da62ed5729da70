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

/** The fewest steps, definitions and lines found that still fail. The first step, a reset, stays. */
export function shrink([reset, ...steps]: Script, fails: (script: Script) => boolean): Script {
  let script = [reset, ...reduce(steps, (fewer) => fails([reset, ...fewer]))];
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
