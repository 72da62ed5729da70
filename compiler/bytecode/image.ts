import { sha3_256 } from "@noble/hashes/sha3.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { FunctionFlag, tagged } from "../../runtime-asm/abi/index.js";
import { bitsOf, bool, int, isImmediate, NONE, str, tuple } from "./constants.js";
import { ConstantPool, type Entry } from "./pool.js";
import { printBytecode } from "./text.js";
import { type Argument, type BytecodeFunction, type BytecodeModule, type Instruction, routinesOf } from "./types.js";

const record = (...items: Entry[]): Entry => ({ kind: "tuple", items });

/** In the order that the runtime reads it. A default held in global n is the missing value with payload n + 1. */
function describeFunction({ name, role, signature, annotations, line }: BytecodeFunction): Entry {
  const flags =
    (role === "export" ? FunctionFlag.exported : 0) |
    (role === "constructor" ? FunctionFlag.constructs : 0) |
    (signature.rest ? FunctionFlag.rest : 0) |
    (signature.keywordRest ? FunctionFlag.keywordRest : 0);
  const defaults = signature.defaults.map(
    (value): Entry => (value.kind === "global" ? { kind: "bits", bits: tagged("Missing", value.global + 1) } : value),
  );
  return record(
    ...[str(name), int(flags), int(line), tuple(signature.names.map(str)), int(signature.positional)],
    { kind: "tuple", items: defaults },
    annotations ? tuple(annotations) : NONE,
  );
}

function operandsOf(instruction: Instruction): readonly Argument[] {
  if ("source" in instruction) return [instruction.source];
  if ("test" in instruction) return instruction.test.args;
  return "args" in instruction ? instruction.args : [];
}

/** Every constant of the code that needs memory. The image follows from the bytecode alone, whatever is to run it. */
export function constantsOf(module: BytecodeModule): ConstantPool {
  const pool = new ConstantPool();
  for (const operand of routinesOf(module).flatMap(({ code }) => code.flatMap(operandsOf))) {
    if (typeof operand !== "number" && !isImmediate(operand) && bitsOf(operand) === undefined) pool.indexOf(operand);
  }
  return pool;
}

/** What the runtime loads: the module's constants, and a description of the module. */
export function buildImage(module: BytecodeModule, pool: ConstantPool): Uint8Array {
  const hash = bytesToHex(sha3_256(new TextEncoder().encode(printBytecode(module))));
  const stores = [...module.stores, ...module.eventNames.map((name) => ({ name, of: "Event" as const }))].map(
    ({ name, of }) => tuple([str(name), { kind: "type", of }]),
  );
  const functions: Entry = { kind: "tuple", items: module.functions.map(describeFunction) };
  // The runtime knows a contract that uses `zk` by a fifth item, so the images of all others are as they were released.
  const zk = module.usesZk ? [bool(true)] : [];
  return pool.serialize(record(int(module.globals), functions, tuple(stores), str(hash), ...zk));
}
