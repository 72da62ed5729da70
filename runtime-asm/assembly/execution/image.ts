// Builds a module from its image, whose format is described in compiler/bytecode/pool.ts. The host is trusted here.
import {
  allocate,
  asList,
  copyBytes,
  Kind,
  List,
  NONE,
  newList,
  newText,
  Offset,
  PoolTag,
  setValueAt,
  smallOf,
  Text,
  textValue,
  tupleValue,
  Value,
  valueAt,
} from "../core";
import { integerFromBytes } from "../number/integer";
import { parseDecimal } from "../number/text";
import { newEvent } from "../state/events";
import { newStore } from "../state/store";
import { newInterfaceItem } from "./interface";
import { FunctionInfo, Module } from "./module";

let cursor: usize = 0;
let constants: usize = 0;

function readWord(): u32 {
  let word: u32 = 0;
  for (let shift: u32 = 0, byte: u32 = 128; byte >= 128; shift += 7) {
    byte = <u32>load<u8>(cursor++);
    word |= (byte & 127) << shift;
  }
  return word;
}

function readReference(): Value {
  return valueAt(constants, readWord());
}

/** Whether the next words all take one byte, as those of ASCII do. */
function isAscii(length: i32): bool {
  let index = 0;
  for (; index + 16 <= length; index += 16) if (i8x16.bitmask(v128.load(cursor + index))) return false;
  for (; index < length; index++) if (load<i8>(cursor + index) < 0) return false;
  return true;
}

function readUnits(length: i32, isStr: bool): Text {
  const isCopy = isAscii(length);
  const text = newText(length, isStr && !isCopy ? 2 : 0);
  const data = text.data;
  if (isCopy) {
    copyBytes(data, cursor, length);
    cursor += length;
  } else if (isStr)
    for (let index = 0; index < length; index++) store<u32>(data + (index << 2), inline.always(readWord()));
  else for (let index = 0; index < length; index++) store<u8>(data + index, inline.always(readWord()));
  return text;
}

function readConstant(contract: Value): Value {
  const tag = <PoolTag>readWord();
  const length = <i32>readWord();
  switch (tag) {
    case PoolTag.immediate: {
      const low = <i64>readWord();
      return low | ((<i64>readWord()) << 32);
    }
    case PoolTag.integer: {
      const isNegative = readWord() != 0;
      return integerFromBytes(readUnits(length - 1, false).data, length - 1, true, isNegative);
    }
    case PoolTag.decimal:
      return parseDecimal(readUnits(length, false));
    case PoolTag.str:
      return textValue(Kind.Str, readUnits(length, true));
    case PoolTag.bytes:
      return textValue(Kind.Bytes, readUnits(length, false));
    case PoolTag.tuple: {
      const items = newList(length);
      for (let index = 0; index < length; index++) items.put(index, readReference());
      return tupleValue(items);
    }
    case PoolTag.store: {
      const kind = <Kind>readWord();
      const owner = readReference();
      return newStore(kind, owner == NONE ? contract : owner, readReference(), readReference(), readReference());
    }
    case PoolTag.event:
      return newEvent(contract, readReference(), asList(readReference()));
    default: {
      const kind = tag == PoolTag.interfaceFunc ? Kind.InterfaceFunc : Kind.InterfaceVar;
      return newInterfaceItem(kind, readReference(), readReference());
    }
  }
}

function describeFunctions(module: Module, records: List): void {
  module.functionCount = records.length;
  module.functions = allocate(<u64>records.length * offsetof<FunctionInfo>());
  for (let index = 0; index < records.length; index++) {
    const record = asList(records.at(index));
    const info = module.functionAt(index);
    info.index = index;
    info.name = record.at(0);
    info.flags = <i32>smallOf(record.at(1));
    info.line = <i32>smallOf(record.at(2));
    info.names = asList(record.at(3));
    info.positional = <i32>smallOf(record.at(4));
    info.defaults = asList(record.at(5));
    info.annotations = record.at(6);
  }
}

/** What the constants weigh, which is known before any is built. */
export function weightOfImage(image: usize): i32 {
  cursor = image;
  return <i32>readWord();
}

/** Allocates all that it builds. The caller sets the fields that the image does not give. */
export function readImage(image: usize, name: Value): Module {
  const weight = weightOfImage(image);
  const count = <i32>readWord();
  assert(offsetof<Module>() <= Offset.moduleConstants);
  const module = changetype<Module>(allocate(<u64>Offset.moduleConstants + ((<u64>count) << 3)));
  constants = changetype<usize>(module) + Offset.moduleConstants;
  for (let index = 0; index < count; index++) setValueAt(constants, index, readConstant(name));
  const root = asList(readReference());
  module.name = name;
  module.weight = weight;
  module.globals = <i32>smallOf(root.at(0));
  describeFunctions(module, asList(root.at(1)));
  module.stores = asList(root.at(2));
  module.bytecodeHash = root.at(3);
  module.usesZk = root.length > 4;
  return module;
}
