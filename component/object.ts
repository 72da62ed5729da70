// A core module as the linker sees it: the text that wasm-tools prints, with every index replaced by a unique symbol.
// That text has one instruction a line and none of a contract's own words, so lines can be rewritten by pattern.
import { print } from "@bytecodealliance/jco-transpile/wasm-tools";

export interface Func {
  readonly symbol: string;
  /** The first line and the locals. */
  readonly head: string;
  /** The type of the result, or several, or "". */
  readonly result: string;
  /** Instructions, each after a line break. */
  readonly body: string;
}

export interface WasmObject {
  readonly functions: Func[];
  /** Types, globals, segments and the start function. */
  readonly fields: string[];
  /** The symbols of the exported functions and globals. */
  readonly exports: Map<string, string>;
  /** The limits of the memory, if the module defines one. */
  memory?: string;
  tableSize?: number;
}

/** Gives the symbol that an import is bound to. */
export type Resolve = (namespace: string, name: string) => string;

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

export function withoutCustomSections(wasm: Uint8Array): Uint8Array {
  const kept = [wasm.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES; start < wasm.length; ) {
    let end = start + 1;
    let size = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80) {
      byte = wasm[end++];
      size += (byte & 0x7f) * scale;
    }
    if (wasm[start] !== CUSTOM_SECTION) kept.push(wasm.subarray(start, end + size));
    start = end + size;
  }
  return Buffer.concat(kept);
}

/** Memory 0 and table 0 are the runtime's in every module, so their indexes stay. */
export async function readObject(wasm: Uint8Array, prefix: string, resolve: Resolve): Promise<WasmObject> {
  const object: WasmObject = { functions: [], fields: [], exports: new Map() };
  const imported = new Map<string, string>();
  const symbol = (kind: string, index: string): string => imported.get(kind + index) ?? `$${prefix}.${kind}${index}`;
  const renamed = (text: string): string =>
    text.replace(/(call|ref\.func|\(start|global\.[gs]et|\(type) (\d+)/g, (_, user: string, index: string) => {
      const kind = user === "(type" ? "type" : user.startsWith("global") ? "global" : "func";
      return `${user} ${symbol(kind, index)}`;
    });

  const text = await print(withoutCustomSections(wasm));
  for (const field of text
    .trimEnd()
    .slice(0, -1)
    .trimEnd()
    .split(/\n {2}(?=\()/)
    .slice(1)) {
    const [opening, kind, index] = /^\((\w+)(?: \(;(\d+);\))?/.exec(field)!;
    const rest = field.slice(opening.length, -1);
    const defined = (): string => `(${kind} ${symbol(kind, index)}${renamed(rest)}`;
    switch (kind) {
      case "import": {
        const [, namespace, name, sort, at] = /"(.*)" "(.*)" \((\w+) \(;(\d+);\)/.exec(rest)!;
        if (sort === "func" || sort === "global") imported.set(sort + at, resolve(namespace, name));
        break;
      }
      case "export": {
        const [, name, sort, at] = /"(.*)" \((\w+) (\d+)/.exec(rest)!;
        object.exports.set(name, symbol(sort, at));
        break;
      }
      case "func": {
        const whole = defined();
        const [head] = /^.*(\n *\(local .*)?/.exec(whole)!;
        const result = /\(result (.*?)\)/.exec(head)?.[1] ?? "";
        object.functions.push({ symbol: symbol(kind, index), head, result, body: whole.slice(head.length) });
        break;
      }
      case "type":
      case "global":
        object.fields.push(`${defined()})`);
        break;
      case "start":
        object.fields.push(renamed(field));
        break;
      case "elem":
        object.fields.push(field.replace(/(?<=\) func).*/, (list) => list.replace(/\d+/g, (at) => symbol("func", at))));
        break;
      case "data":
        object.fields.push(field);
        break;
      case "memory":
        object.memory = rest;
        break;
      case "table":
        object.tableSize = Number.parseInt(rest, 10);
        break;
      default:
        throw new Error(`A module with a ${kind} cannot be linked into a component`);
    }
  }
  return object;
}
