// What a command needs of a function's parameters. The compiler is slow to load, so it loads only on demand.
import { createRequire } from "node:module";
import type { ContractAbi, FunctionAbi } from "../compiler/index.js";
import { encodeArgument, encodeArguments } from "./arguments.js";
import { UserError } from "./errors.js";

/** Undefined for a source that the compiler refuses, which its deployment goes on to report. */
function abiOf(source: string): ContractAbi | undefined {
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

/** The word after each `name:` in a source. The parameter's annotation is among them, if it has one. */
const annotationsSeen = (source: string, name: string): string[] =>
  Array.from(source.normalize("NFKC").matchAll(/(\p{XIDC}+)\s*:(?=[\s(]*([\w.]*))/gu))
    .filter((match) => match[1] === name)
    .map((match) => match[2]);

/** Encodes each value by its parameter's annotation, which is looked up only if it could make a difference. */
export function encodeFor(source: string, called: string | undefined, words: readonly string[]): string {
  // An export's parameters all have annotations. A constructor's need not, and `**kwargs` takes any name.
  const mayLackOne = called === undefined || /[(,]\s*\*\*/.test(source);
  return encodeArguments(words, (name, text) => {
    const readings = [...annotationsSeen(source, name), ...(mayLackOne ? [undefined] : [])].map((annotation) => {
      try {
        return encodeArgument(name, text, annotation);
      } catch (error) {
        if (error instanceof UserError) return undefined;
        throw error;
      }
    });
    if (readings[0] !== undefined && new Set(readings).size === 1) return readings[0];
    const parameter = signatureOf(source, called)?.parameters.find((parameter) => parameter.name === name);
    return encodeArgument(name, text, parameter?.annotation ?? undefined);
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
