// Attributes are numbered at compile time, and looked up in a table by kind. Only a module's are found by name.
import { create, Fault, fail, is, Kind, kindOf, payloadOf, tagged, typeValue, Value } from "../core";
import { MEMBER_COLUMNS, MEMBERS, NATIVE_ATTRIBUTES, TYPE_MEMBER } from "../generated/natives";
import { Form, shapeOf } from "./binding";
import { readNativeAttribute } from "./call";
import { setContextAttribute } from "./context";
import { asInstance, BoundMethod, FunctionInfo, findExport, Module, newClosure } from "./module";

/** The column that holds a type's constructor. */
export const CONSTRUCTOR = 1;

/** 0, one more than a native's number, or `TYPE_MEMBER` with a kind. */
// @inline
export function memberOf(kind: Kind, attribute: i32): i32 {
  return load<u16>(MEMBERS + ((<usize>(kind * MEMBER_COLUMNS + attribute)) << 1));
}

export function isMethodOf(native: i32, kind: Kind): bool {
  return memberOf(kind, load<u16>(NATIVE_ATTRIBUTES + ((<usize>native) << 1))) == native + 1;
}

export function requireExport(module: Module, name: Value): FunctionInfo {
  const info = findExport(module, name);
  if (!info) fail(Fault.AttributeError, "module {r} has no attribute {r}", module.name, name);
  return changetype<FunctionInfo>(info);
}

/** Xian's `bytes` and `bytearray` are stand-ins for the types, with none of their methods. */
function typeAttribute(kind: Kind, attribute: i32, name: Value): Value {
  const member = kind == Kind.Bytes || kind == Kind.ByteArray ? 0 : memberOf(kind, attribute);
  if (!member || <i32>shapeOf(member - 1).form == Form.Attribute) {
    return fail(Fault.AttributeError, "type object '{t}' has no attribute {r}", tagged(kind, 0), name);
  }
  return tagged(Kind.Native, member - 1);
}

export function getAttribute(receiver: Value, attribute: i32, name: Value): Value {
  if (is(receiver, Kind.Module)) {
    const instance = asInstance(receiver);
    return newClosure(instance, requireExport(instance.module, name));
  }
  if (is(receiver, Kind.Type)) return typeAttribute(<Kind>payloadOf(receiver), attribute, name);
  const member = memberOf(kindOf(receiver), attribute);
  if (!member) {
    const isLibrary = kindOf(receiver) > Kind.Context;
    return fail(
      Fault.AttributeError,
      isLibrary ? "module '{t}' has no attribute {r}" : "'{t}' object has no attribute {r}",
      receiver,
      name,
    );
  }
  if (member & TYPE_MEMBER) return typeValue(member & ~TYPE_MEMBER);
  const form = <i32>shapeOf(member - 1).form;
  if (form == Form.Attribute) return readNativeAttribute(member - 1, receiver);
  if (form != Form.Method) return tagged(Kind.Native, member - 1);
  const method = create<BoundMethod>();
  method.receiver = receiver;
  method.native = member - 1;
  return tagged(Kind.BoundMethod, changetype<usize>(method));
}

/** A native method is given unbound, as the missing value with its member for a payload. */
export function findMethod(receiver: Value, attribute: i32, name: Value): Value {
  const member = memberOf(kindOf(receiver), attribute);
  const isMethod = member != 0 && !(member & TYPE_MEMBER) && <i32>shapeOf(member - 1).form == Form.Method;
  return isMethod ? tagged(Kind.Missing, member) : getAttribute(receiver, attribute, name);
}

export function setAttribute(receiver: Value, name: Value, value: Value): void {
  if (is(receiver, Kind.Context)) setContextAttribute(name, value);
  else fail(Fault.AttributeError, "'{t}' object attribute {r} cannot be assigned to", receiver, name);
}
