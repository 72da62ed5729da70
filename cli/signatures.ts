// What a command needs of a function's parameters. The compiler is slow to load, so it loads only on demand.
import { createRequire } from "node:module";
import { misfitOf, parseAnnotation, printableLine } from "../author/index.js";
import type { ContractAbi, FunctionAbi } from "../compiler/index.js";
import { sourceSizeFault } from "../compiler/source/index.js";
import { readValue } from "../vm/index.js";
import { encodeArgument, encodeArguments, exampleOf } from "./arguments.js";
import { UserError } from "./errors.js";

/** Undefined for a source that the compiler refuses, which its deployment goes on to report. */
function abiOf(source: string): ContractAbi | undefined {
  if (sourceSizeFault(source)) return undefined;
  const compiler: typeof import("../compiler/index.js") = createRequire(import.meta.url)("../compiler/index.js");
  try {
    return compiler.describe(source);
  } catch (error) {
    if (error instanceof compiler.CompileError) return undefined;
    throw error;
  }
}

/** `called` is undefined for the constructor. */
function signatureOf(source: string, called: string | undefined): FunctionAbi | undefined {
  const abi = abiOf(source);
  return called === undefined ? (abi?.constructor ?? undefined) : abi?.functions.find(({ name }) => name === called);
}

/** The word after each `name:` in a source, with any `[` after it. The parameter's annotation is among them. */
const annotationsSeen = (source: string, name: string): string[] =>
  Array.from(source.normalize("NFKC").matchAll(/(\p{XIDC}+)\s*:(?=[\s(]*([\w.]*\[?))/gu))
    .filter((match) => match[1] === name)
    .map((match) => match[2]);

/** Whether a value may not fit an annotation of which only the start is known. */
const mayMisfit = (encoded: string, start: string | undefined): boolean =>
  start !== undefined &&
  (/^(list|dict)\[/.test(start) || misfitOf(readValue(encoded), parseAnnotation(start)) !== undefined);

/** The value is passed all the same: most contracts do not enforce their annotations, and a user may be testing one. */
function warnOfMisfit(encoded: string, { name, annotation, optional }: FunctionAbi["parameters"][number]): void {
  const misfit = optional && encoded === "null" ? undefined : misfitOf(readValue(encoded), parseAnnotation(annotation));
  if (!misfit) return;
  const { place, type } = misfit;
  const given = `${name}${place} is ${type === "None" ? type : `${type === "int" ? "an" : "a"} ${type}`}`;
  const example = place ? undefined : exampleOf(annotation!);
  console.error(
    printableLine(`Warning: ${name} is annotated ${annotation}, but ${given}.${example ? ` Write ${example}` : ""}`),
  );
}

/** Encodes each value by its parameter's annotation, which is looked up only if it could make a difference. */
export function encodeFor(source: string, called: string | undefined, words: readonly string[]): string {
  // An export's parameters all have annotations. A constructor's need not, and `**kwargs` takes any name.
  const mayLackOne = called === undefined || /[(,]\s*\*\*/.test(source);
  return encodeArguments(words, (name, text) => {
    const seen = [...new Set(annotationsSeen(source, name)), ...(mayLackOne ? [undefined] : [])];
    const readings = seen.map((annotation) => {
      try {
        return encodeArgument(name, text, annotation);
      } catch (error) {
        if (error instanceof UserError) return undefined;
        throw error;
      }
    });
    const agreed = new Set(readings).size === 1 ? readings[0] : undefined;
    if (agreed !== undefined && !seen.some((start) => mayMisfit(agreed, start))) return agreed;
    const parameter = signatureOf(source, called)?.parameters.find((parameter) => parameter.name === name);
    const encoded = agreed ?? encodeArgument(name, text, parameter?.annotation ?? undefined);
    if (parameter) warnOfMisfit(encoded, parameter);
    return encoded;
  });
}

function spell({ name, parameters }: FunctionAbi): string {
  const spelt = parameters.map(
    ({ name, annotation, optional }) => `${name}${annotation ? `: ${annotation}` : ""}${optional ? " = ..." : ""}`,
  );
  return `${name}(${spelt.join(", ")})`;
}

/** What a user whose call did not fit could have called instead. */
export function usageOf(source: string, called: string | undefined): string | undefined {
  const signature = signatureOf(source, called);
  if (signature) return called ? `It takes ${spell(signature)}` : `Give --arg name=value for ${spell(signature)}`;
  const exports = called && abiOf(source)?.functions.map(spell);
  return exports ? ["The contract exports:", ...exports].join("\n  ") : undefined;
}
