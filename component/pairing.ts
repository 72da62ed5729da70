// The runtime's `pairing` import, answered by a copy of mcl inside the component, so that no host needs a curve.
//
// mcl expects a memory and a table of its own, and a core module has one of each. So its code is moved: every address
// gains `Address.pairing`, where the runtime leaves it room, and every index in the table gains its first entry.
import { Address, PAIRING_CALLS, PAIRING_PAGES } from "../runtime-asm/abi/index.js";
import { pairingWasm } from "../vm/index.js";
import { readObject, type WasmObject } from "./object.js";

export interface Pairing {
  /** Fields of the linked module. None of the functions among them can unwind. */
  readonly fields: readonly string[];
  readonly tableSize: number;
}

const INVOKE = "func $pairing.invoke (param $call i32) (param i32 i32 i32 i32) (result i32)";

/** For a component none of whose contracts names `zk`, so that nothing can reach the import. */
export const NO_PAIRING: Pairing = { fields: [`(${INVOKE} unreachable)`], tableSize: 0 };

const moved = (local: string): string => `(i32.add (local.get ${local}) (i32.const ${Address.pairing}))`;

const helpers = (start: string): string => `
(global $mcl.isOpen (mut i32) (i32.const 0))

(func $mcl.open (result i32)
  (if (global.get $mcl.isOpen) (then (return (i32.const 0))))
  ${start}
  (global.set $mcl.isOpen (i32.const 1))
  (i32.const 1))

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

/** The code of one call in `invoke`, whose arguments are its locals from 1 on. It leaves the call's result, if any. */
function callOf(name: (typeof PAIRING_CALLS)[number], mcl: WasmObject): string {
  if (name === "open") return "(call $mcl.open)";
  if (name === "send") return `(memory.copy ${moved("1")} (local.get 2) (local.get 3))`;
  const { symbol, head } = mcl.functions.find((func) => func.symbol === mcl.exports.get(name))!;
  const parameters = /\(param (.*?)\)/.exec(head)![1].split(" ");
  return `(call ${symbol} ${parameters.map((_, index) => `(local.get ${index + 1})`).join(" ")})`;
}

/** A call that gives nothing returns the 0 that lies under it on the stack. */
const dispatch = (mcl: WasmObject): string => `(${INVOKE}
  ${PAIRING_CALLS.map((name, call) => `(if (i32.eq (local.get $call) (i32.const ${call})) (then (i32.const 0) ${callOf(name, mcl)} return))`).join("\n")}
  unreachable)`;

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
      dispatch(mcl),
    ],
    tableSize: mcl.tableSize!,
  };
}
