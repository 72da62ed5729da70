import { Capacity, Kind, Price } from "../generated/tables";
import { allocate, reallocate } from "./arena";
import { copyBytes } from "./copy";
import { charge } from "./gas";
import { is, payloadOf, setValueAt, tagged, Value, valueAt } from "./value";

/** A loop copies this many sooner than a call does. */
const FEW_ITEMS = 4;

/** A list or a tuple. Compiled code reads `length` and `items` inline. */
@unmanaged
export class List {
  length!: i32;
  capacity!: i32;
  items!: usize;
  padding!: u32;

  @inline at(index: i32): Value {
    assert(<u32>index < <u32>this.length);
    return valueAt(this.items, index);
  }

  @inline put(index: i32, value: Value): void {
    assert(<u32>index < <u32>this.length);
    setValueAt(this.items, index, value);
  }

  @inline push(value: Value): void {
    if (this.length == this.capacity) this.reserve(1);
    setValueAt(this.items, this.length++, value);
  }

  /** Makes room for `count` more items, and charges for the memory. */
  reserve(count: i64): void {
    const needed = count + this.length;
    if (needed <= <i64>this.capacity) return;
    const capacity = max(needed, max<i64>(<i64>this.capacity * 2, Capacity.firstList));
    this.items = reallocate(this.items, (<usize>this.capacity) << 3, capacity << 3);
    charge(Price.copy, capacity << 3);
    this.capacity = <i32>capacity;
  }
}

/** Nothing may be added to it. */
export const NO_ITEMS = changetype<List>(memory.data(16, 8));

// @inline
export function isListOrTuple(value: Value): bool {
  return is(value, Kind.List) || is(value, Kind.Tuple);
}

// @inline
export function asList(value: Value): List {
  assert(isListOrTuple(value));
  return changetype<List>(payloadOf(value));
}

// @inline
export function listValue(list: List): Value {
  return tagged(Kind.List, changetype<usize>(list));
}

// @inline
export function tupleValue(list: List): Value {
  return tagged(Kind.Tuple, changetype<usize>(list));
}

// @inline
function allocateList(length: i64): List {
  const list = changetype<List>(allocate(offsetof<List>() + ((<u64>length) << 3)));
  list.length = <i32>length;
  list.capacity = <i32>length;
  list.items = changetype<usize>(list) + offsetof<List>();
  return list;
}

/** A list of `length` uninitialized items, below 2^60. Free of charge. */
export function newList(length: i64 = 0): List {
  return allocateList(length);
}

/** A list of the values at an address. */
export function listOf(values: usize, count: i32): List {
  charge(Price.copy, (<i64>count) << 3);
  const list = allocateList(count);
  if (count > FEW_ITEMS) copyBytes(list.items, values, (<usize>count) << 3);
  else for (let index = 0; index < count; index++) list.put(index, valueAt(values, index));
  return list;
}

export function pair(first: Value, second: Value): Value {
  const list = allocateList(2);
  list.put(0, first);
  list.put(1, second);
  return tupleValue(list);
}
