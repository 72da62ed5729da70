// The runtime's `pairing` imports, answered by a copy of mcl inside the component, so that no host needs a curve.
//
// mcl expects a memory and a table of its own, and a core module has one of each. So its code is moved: every address
// gains `Address.pairing`, where the runtime leaves it room, and every index in the table gains its first entry.
import { Address, PAIRING_PAGES } from "../runtime-asm/abi/index.js";
import { pairingWasm } from "../vm/index.js";
import { type Func, readObject } from "./object.js";

export interface Pairing {
  /** Fields of the linked module. None of the functions among them can unwind. */
  readonly fields: readonly string[];
  readonly tableSize: number;
  /** Binds the calls that a function of the runtime makes to these imports. */
  bind(func: Func): Func;
}

const CALL = /call \$pairing\.(\w+)/g;

/** For a component none of whose contracts names `zk`, so that nothing can reach these calls. */
export const NO_PAIRING: Pairing = {
  fields: [],
  tableSize: 0,
  bind: (func) => ({ ...func, body: func.body.replace(CALL, "unreachable") }),
};

const moved = (local: string): string => `(i32.add (local.get ${local}) (i32.const ${Address.pairing}))`;

const helpers = (start: string): string => `
(global $mcl.isOpen (mut i32) (i32.const 0))

(func $pairing.open (result i32)
  (if (global.get $mcl.isOpen) (then (return (i32.const 0))))
  ${start}
  (global.set $mcl.isOpen (i32.const 1))
  (i32.const 1))

(func $pairing.send (param $target i32) (param $source i32) (param $size i32)
  (memory.copy ${moved("$target")} (local.get $source) (local.get $size)))

(func $mcl.memory.copy (param $target i32) (param $source i32) (param $size i32)
  (memory.copy ${moved("$target")} ${moved("$source")} (local.get $size)))

(func $mcl.memory.fill (param $target i32) (param $byte i32) (param $size i32)
  (memory.fill ${moved("$target")} (local.get $byte) (local.get $size)))

(func $mcl.memory.size (result i32) (i32.const ${PAIRING_PAGES}))

(func $mcl.memory.grow (param i32) (result i32) (i32.const -1))`;

/** An instruction on memory that has no helper above makes the module fail to parse, so none is left unmoved. */
const movedCode = (body: string, firstEntry: number): string =>
  body
    .replace(
      /(\.(?:load|store)\w*)(?: offset=(\d+))?/g,
      (_, access, offset = 0) => `${access} offset=${Address.pairing + Number(offset)}`,
    )
    .replace(/memory\.\w+/g, "call $$mcl.$&")
    .replaceAll("call_indirect", `i32.const ${firstEntry} i32.add call_indirect`);

/** The library's functions take the table's entries from `firstEntry` on. */
export async function linkPairing(firstEntry: number): Promise<Pairing> {
  const mcl = await readObject(pairingWasm(), "mcl", (namespace, name) => {
    throw new Error(`The pairing library imports ${namespace}.${name}, which a component cannot give it`);
  });
  const origins: Record<string, number> = { data: Address.pairing, elem: firstEntry };
  const movedField = (field: string): string =>
    field.replace(
      /^\((data|elem) .*?\(i32\.const (\d+)/,
      (_, kind, at) => `(${kind} (i32.const ${origins[kind] + Number(at)}`,
    );
  // The library starts at the first proof, and not with the component.
  const isStart = (field: string): boolean => field.startsWith("(start");
  const start = [...mcl.fields.filter(isStart), `(call ${mcl.exports.get("__wasm_call_ctors")})`].join(" ");
  return {
    fields: [
      ...mcl.fields.filter((field) => !isStart(field)).map(movedField),
      ...mcl.functions.map(({ head, body }) => `${head}${movedCode(body, firstEntry)})`),
      helpers(start.replace("(start", "(call")),
    ],
    tableSize: mcl.tableSize!,
    bind: (func) => ({
      ...func,
      body: func.body.replace(CALL, (call, name) => (mcl.exports.has(name) ? `call ${mcl.exports.get(name)}` : call)),
    }),
  };
}
