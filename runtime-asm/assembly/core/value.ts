import { KIND_NAMES, Kind } from "../generated/tables";

/** The representation is described in runtime-asm/abi/layout.ts. */
export type Value = i64;

export const NONE: Value = <i64>Kind.None * 2 + 1;
export const MISSING: Value = <i64>Kind.Missing * 2 + 1;
export const FALSE: Value = <i64>Kind.Bool * 2 + 1;
export const TRUE: Value = FALSE | ((<i64>1) << 32);

// @inline
export function isSmall(value: Value): bool {
  return (<i32>value & 1) == 0;
}

// @inline
export function fitsSmall(integer: i64): bool {
  return (integer << 1) >> 1 == integer;
}

// @inline
export function small(integer: i64): Value {
  return integer << 1;
}

// @inline
export function smallOf(value: Value): i64 {
  return value >> 1;
}

// @inline
export function boolean(flag: bool): Value {
  return flag ? TRUE : FALSE;
}

// @inline
export function tagged(kind: Kind, payload: usize): Value {
  return ((<i64>payload) << 32) | <i64>(kind * 2 + 1);
}

// @inline
export function payloadOf(value: Value): usize {
  return <usize>(value >>> 32);
}

// @inline
export function kindOf(value: Value): Kind {
  return isSmall(value) ? Kind.Int : <i32>value >>> 1;
}

/** For every kind but `Kind.Int`. */
// @inline
export function is(value: Value, kind: Kind): bool {
  return <i32>value == kind * 2 + 1;
}

/** An int of any size, or a bool. */
// @inline
export function isInteger(value: Value): bool {
  return kindOf(value) <= Kind.Bool;
}

/** An integer, a decimal or a float. */
// @inline
export function isNumber(value: Value): bool {
  return kindOf(value) <= Kind.Float;
}

// @inline
export function isMissing(value: Value): bool {
  return value == MISSING;
}

/** An optional argument that was left out or given as None. */
// @inline
export function isAbsent(value: Value): bool {
  return value == MISSING || value == NONE;
}

/** The type that stands for a kind. */
// @inline
export function typeValue(kind: Kind): Value {
  return tagged(Kind.Type, kind);
}

export function typeName(value: Value): string {
  return KIND_NAMES[kindOf(value)];
}

// @inline
export function valueAt(values: usize, index: i32): Value {
  return load<Value>(values + ((<usize>index) << 3));
}

// @inline
export function setValueAt(values: usize, index: i32, value: Value): void {
  store<Value>(values + ((<usize>index) << 3), value);
}
