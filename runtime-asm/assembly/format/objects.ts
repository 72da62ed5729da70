// The text of types, functions, modules and stores. It never holds an address.
import { asText, Builder, KIND_NAMES, Kind, kindOf, payloadOf, typeName, Value } from "../core";
import { functionName, moduleName } from "../execution/module";
import { NATIVE_NAMES } from "../generated/natives";

/** The name that Xian's interpreter gives the class of a kind's values. */
function className(kind: Kind): string {
  switch (kind) {
    case Kind.Decimal:
      return "xian_runtime_types.decimal.ContractingDecimal";
    case Kind.Set:
      return "xian_runtime_types.collections.ContractingSet";
    case Kind.FrozenSet:
      return "xian_runtime_types.collections.ContractingFrozenSet";
    case Kind.Datetime:
      return "xian_runtime_types.time.Datetime";
    case Kind.Timedelta:
      return "xian_runtime_types.time.Timedelta";
    case Kind.Variable:
      return "contracting.stdlib.bridge.orm.V";
    case Kind.ForeignVariable:
      return "contracting.stdlib.bridge.orm.FV";
    case Kind.Hash:
      return "contracting.stdlib.bridge.orm.H";
    case Kind.ForeignHash:
      return "contracting.stdlib.bridge.orm.FH";
    case Kind.Event:
      return "contracting.stdlib.bridge.orm.LE";
    case Kind.Contract:
      return "contracting.stdlib.bridge.orm.C";
    case Kind.InterfaceFunc:
      return "contracting.stdlib.bridge.imports.Func";
    case Kind.InterfaceVar:
      return "contracting.stdlib.bridge.imports.Var";
    default:
      return KIND_NAMES[kind];
  }
}

/** Three of the types that a contract can name are the interpreter's stand-ins for the classes of their values. */
export function typeValueName(kind: Kind): string {
  if (kind == Kind.Int) return "contracting.stdlib.builtins.safe_int";
  if (kind == Kind.Bytes) return "contracting.stdlib.builtins.safe_bytes";
  if (kind == Kind.ByteArray) return "contracting.stdlib.builtins.safe_bytearray";
  return kind == Kind.Any ? "typing.Any" : className(kind);
}

function writeBetween(out: Builder, before: string, name: string, after: string): void {
  out.literal(before);
  out.literal(name);
  out.literal(after);
}

export function writeObject(out: Builder, value: Value): void {
  const kind = kindOf(value);
  if (kind == Kind.Type) {
    const type = <Kind>payloadOf(value);
    if (type == Kind.Any) out.literal(typeValueName(type));
    else writeBetween(out, "<class '", typeValueName(type), "'>");
  } else if (kind == Kind.Function) {
    out.literal("<function ");
    out.text(asText(functionName(value)));
    out.literal(">");
  } else if (kind == Kind.Module) {
    out.literal("<module '");
    out.text(asText(moduleName(value)));
    out.literal("'>");
  } else if (kind == Kind.Native) writeBetween(out, "<built-in function ", NATIVE_NAMES[<i32>payloadOf(value)], ">");
  else if (kind >= Kind.Hashlib) writeBetween(out, "<module '", typeName(value), "'>");
  else writeBetween(out, "<", typeName(value), " object>");
}
