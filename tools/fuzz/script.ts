import { readdirSync, readFileSync } from "node:fs";

/** Steps as docs/replay.md defines them. One that need not be UTF-8 is bytes. */
export type Step = string | Uint8Array;
export type Script = readonly Step[];

export const RESET = '{"op":"reset"}';

export const deployStep = (name: string, code: string): string => JSON.stringify({ op: "deploy", name, code });

/** `kwargs` is encoded already. */
export const callStep = (contract: string, name: string, kwargs: string, chi: number, signer = ""): string =>
  `${JSON.stringify({ op: "call", contract, function: name, chi, signer }).slice(0, -1)},"kwargs":${kwargs}}`;

/** A call with this much gas. A limit is in thousands, so the signer takes up the rest: one gas for each character. */
export function callWithGas(contract: string, name: string, kwargs: string, gas: number): string {
  const chi = Math.ceil(gas / 1000);
  return callStep(contract, name, kwargs, chi, "s".repeat(chi * 1000 - gas));
}

const CASES = new URL("../../../test/conformance/cases/", import.meta.url);

/** The conformance cases, cut at each reset. */
export function conformanceScripts(): string[][] {
  const scripts: string[][] = [];
  for (const file of readdirSync(CASES).sort()) {
    for (const line of readFileSync(new URL(file, CASES), "utf8").split("\n").filter(Boolean)) {
      if (/^\{"op": ?"reset"/.test(line)) scripts.push([]);
      scripts.at(-1)!.push(line);
    }
  }
  return scripts;
}

/** Gives a call that names no limit this one. Of two fields with one name, the later counts. */
export const withChi = (step: string, chi: number): string =>
  /^\{"op": ?"call"/.test(step) ? `{"chi":${chi},${step.slice(1)}` : step;
