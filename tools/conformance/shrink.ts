// Makes a script smaller for as long as its last step still differs in the same way.
import { parseStep } from "../../vm/index.js";
import { STRING_LITERAL } from "./generate/index.js";
import { declarationsOf, withoutOtherExports } from "./source.js";

const without = <Item>(items: readonly Item[], start: number, count: number): Item[] => items.toSpliced(start, count);
const depthOf = (line: string): number => line.search(/\S|$/);

/** Runs of items, the longest first, so that a long list shrinks in few tries. */
function* withoutRuns<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let count = items.length; count >= 1; count >>= 1) {
    for (let start = 0; start < items.length; start += count) yield without(items, start, count);
  }
}

/** Without one statement, or with its body in its place. */
function* fewerStatements(code: string): Generator<string> {
  const lines = code.split("\n");
  for (let start = lines.length - 1; start >= 0; start--) {
    const depth = depthOf(lines[start]);
    if (depth === 0) continue;
    let end = start + 1;
    while (end < lines.length && depthOf(lines[end]) > depth) end++;
    yield without(lines, start, end - start).join("\n");
    const body = lines.slice(start + 1, end).map((line) => line.slice(depthOf(lines[start + 1]) - depth));
    if (body.length > 0) yield lines.toSpliced(start, end - start, ...body).join("\n");
  }
}

/** With one item of a bracket in place of the bracket, of the call or of the whole value; or without that item. */
function* smallerExpressions(code: string): Generator<string> {
  const masked = code.replace(STRING_LITERAL, (literal) => "s".repeat(literal.length));
  const open: number[][] = [];
  for (const { 0: mark, index } of masked.matchAll(/[()[\]{},]/g)) {
    if ("([{".includes(mark)) open.push([]);
    open.at(-1)?.push(index);
    if (!")]}".includes(mark) || open.length === 0) continue;
    const edges = open.pop()!;
    const lineStart = masked.lastIndexOf("\n", edges[0]) + 1;
    const before = masked.slice(lineStart, edges[0]);
    if (depthOf(masked.slice(lineStart, index)) === 0 || /^\s*return/.test(before)) continue;
    const callee = edges[0] - /[\w.]*$/.exec(before)![0].length;
    const assigned = /^\s*\w+ = /.exec(before)?.[0].length;
    for (let item = 1; item < edges.length; item++) {
      const text = code.slice(edges[item - 1] + 1, edges[item]).trim();
      if (assigned) yield code.slice(0, lineStart + assigned) + text + code.slice(`${masked}\n`.indexOf("\n", index));
      yield code.slice(0, callee) + text + code.slice(index + 1);
      if (item > 1) yield code.slice(0, edges[item - 1]) + code.slice(edges[item]);
    }
  }
}

/** Takes each smaller version that holds, and resumes where it was, until none does. */
async function descend<Subject>(
  start: Subject,
  smaller: (subject: Subject) => Iterable<Subject>,
  holds: (subject: Subject) => Promise<boolean>,
): Promise<Subject> {
  let subject = start;
  let candidates = [...smaller(subject)];
  for (let at = 0, failures = 0; failures < candidates.length; at++) {
    const candidate = candidates[at % candidates.length];
    if (await holds(candidate)) [subject, candidates, failures, at] = [candidate, [...smaller(candidate)], 0, at - 1];
    else failures++;
  }
  return subject;
}

export async function shrink(script: string[], differs: (script: string[]) => Promise<boolean>): Promise<string[]> {
  const last = script.at(-1)!;
  const earlier = await descend(script.slice(0, -1), withoutRuns, (steps) => differs([...steps, last]));
  let steps = [...earlier, last];
  for (const [index, step] of steps.entries()) {
    const { code } = parseStep(step);
    if (typeof code !== "string") continue;
    // Only the code is rewritten, since parsing a step rounds its numbers.
    const withCode = (text: string): string[] =>
      steps.with(
        index,
        step.replace(/"code"\s*:\s*"(?:[^"\\]+|\\.)*"/, () => `"code":${JSON.stringify(text)}`),
      );
    const unused = (text: string): string[] => [
      withoutOtherExports(text, parseStep(last).function),
      ...declarationsOf(text).map((_, at, declarations) => without(declarations, at, 1).join("")),
    ];
    let least = code;
    for (const pass of [unused, fewerStatements, smallerExpressions, unused]) {
      const shorter = (text: string): string[] => [...pass(text)].filter(({ length }) => length < text.length);
      least = await descend(least, shorter, (text) => differs(withCode(text)));
    }
    steps = withCode(least);
  }
  return steps;
}
