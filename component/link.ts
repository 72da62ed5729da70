// Links the runtime and contracts into one core module, in which every call to the runtime is direct.
import { parse } from "@bytecodealliance/jco-transpile/wasm-tools";
import type { Artefact } from "../compiler/index.js";
import type { Refusal } from "../vm/index.js";
import { adapter, HOST_IMPORTS } from "./adapter.js";
import type { Listing } from "./catalogue.js";
import { BASE, codeImports, entryFunction, RAISERS } from "./code.js";
import { readObject, withoutCustomSections } from "./object.js";
import { linkPairing, NO_PAIRING } from "./pairing.js";
import { withUnwinding } from "./unwinding.js";

/** `contracts` is keyed by stored text. */
export async function linkModule(
  runtimeWasm: Uint8Array,
  contracts: ReadonlyMap<string, Artefact | Refusal>,
  usesZk: boolean,
): Promise<Uint8Array> {
  const runtime = await readObject(runtimeWasm, "runtime", (namespace, name) => `$${namespace}.${name}`);
  const exported = (name: string): string => {
    const symbol = runtime.exports.get(name);
    if (symbol === undefined) throw new Error(`The runtime does not export ${name}`);
    return symbol;
  };
  const resolve = (namespace: string, name: string): string => {
    if (namespace === "contract" && name === "base") return BASE;
    return exported(namespace === "decimal" ? `decimal${name[0].toUpperCase()}${name.slice(1)}` : name);
  };

  const pairing = usesZk ? await linkPairing(runtime.tableSize!) : NO_PAIRING;
  const firstEntry = runtime.tableSize! + pairing.tableSize;
  const objects = [runtime];
  const enters: string[] = [];
  const listings: Listing[] = [];
  for (const [stored, code] of contracts) {
    if ("refusal" in code) {
      listings.push({ stored, payload: Buffer.from(code.refusal) });
      continue;
    }
    const object = await readObject(code.wasm, `contract${enters.length}`, resolve);
    listings.push({ stored, payload: code.image, entry: firstEntry + enters.length });
    objects.push(object);
    enters.push(object.exports.get("enter")!);
  }

  const functions = objects.flatMap((object) => object.functions);
  const fields = [
    HOST_IMPORTS,
    `(memory (export "memory")${runtime.memory})`,
    `(table ${firstEntry + enters.length} funcref)`,
    ...objects.flatMap((object) => object.fields),
    ...withUnwinding(functions, RAISERS),
    ...pairing.fields,
    ...enters.map(entryFunction),
    `(elem (i32.const ${firstEntry}) func ${enters.map((enter) => `${enter}.entry`).join(" ")})`,
    codeImports(listings),
    adapter(exported),
  ];
  return withoutCustomSections(await parse(`(module ${fields.join("\n")})`));
}
