// `@export(typecheck=True)`. The forms of an annotation are described in compiler/bytecode/lower/annotations.ts.
import { asDict } from "../collection/dict";
import {
  asList,
  Builder,
  charge,
  Fault,
  fail,
  failWith,
  is,
  isNumber,
  Kind,
  kindOf,
  List,
  literal,
  MISSING,
  NONE,
  newList,
  Price,
  payloadOf,
  small,
  typeName,
  typeValue,
  Value,
  valueAt,
} from "../core";
import { writeRepr } from "../format/repr";
import { writeClass } from "../state/classes";
import { FunctionInfo } from "./module";

/** Where a check failed: the value, the annotation that it does not meet, and the subscripts to it, innermost first. */
let culprit: Value = NONE;
let expected: Value = NONE;
let path: List = changetype<List>(0);

function hasType(value: Value, type: Value): bool {
  const kind = <Kind>payloadOf(type);
  if (kind == Kind.Float) return isNumber(value) && !is(value, Kind.Bool);
  return kind == Kind.Int ? kindOf(value) <= Kind.BigInt : kindOf(value) == kind;
}

function refuse(value: Value, annotation: Value): bool {
  culprit = value;
  expected = annotation;
  path = newList();
  return false;
}

function refuseAt(subscript: Value): bool {
  path.push(subscript);
  return false;
}

/** The recursion is as deep as the annotation, which the parser bounds. */
function meets(value: Value, annotation: Value): bool {
  charge(Price.typecheckValue);
  if (annotation == MISSING) return true;
  if (annotation == NONE) fail(Fault.TypeError, "an annotation of a function that checks types is not a type");
  if (is(annotation, Kind.Type)) return hasType(value, annotation) || refuse(value, annotation);
  const parts = asList(annotation);
  if (parts.at(0) == typeValue(Kind.TypeUnion)) {
    charge(Price.typecheckValue, parts.length);
    for (let index = 1; index < parts.length; index++) if (hasType(value, parts.at(index))) return true;
    return refuse(value, parts.at(1));
  }
  if (!hasType(value, parts.at(0))) return refuse(value, parts.at(0));
  if (is(value, Kind.List)) {
    const items = asList(value);
    for (let index = 0; index < items.length; index++) {
      if (!meets(items.at(index), parts.at(1))) return refuseAt(small(index));
    }
    return true;
  }
  const dict = asDict(value);
  charge(Price.bindParameter, dict.used);
  for (let index = 0; index < dict.used; index++) {
    const key = dict.keyAt(index);
    if (key != MISSING && !meets(key, parts.at(1))) return refuseAt(MISSING);
    if (key != MISSING && !meets(dict.valueAt(index), parts.at(2))) return refuseAt(key);
  }
  return true;
}

/** The name is missing for the result. */
function check(value: Value, annotation: Value, name: Value): void {
  if (meets(value, annotation)) return;
  const message = Builder.begin();
  message.literal(name == MISSING ? "Return value" : "Argument ");
  if (name != MISSING) writeRepr(message, name);
  for (let index = path.length - 1; index >= 0; index--) {
    if (path.at(index) == MISSING) message.literal(" key");
    else {
      message.literal("[");
      writeRepr(message, path.at(index));
      message.literal("]");
    }
  }
  message.literal(" must be ");
  if (expected == typeValue(Kind.Set)) message.literal("set");
  else if (expected == typeValue(Kind.FrozenSet)) message.literal("frozenset");
  else if (expected == typeValue(Kind.Datetime)) message.literal("datetime.datetime");
  else if (expected == typeValue(Kind.Timedelta)) message.literal("datetime.timedelta");
  else writeClass(message, <Kind>payloadOf(expected));
  message.literal(", got ");
  message.literal(is(culprit, Kind.Decimal) ? "ContractingDecimal" : typeName(culprit));
  message.literal("!");
  failWith(Fault.TypeError, message.finishText());
}

export function checkArguments(info: FunctionInfo, slots: usize): void {
  const annotations = asList(info.annotations);
  const named = info.names.length;
  for (let index = 0; index < named; index++) check(valueAt(slots, index), annotations.at(index), info.names.at(index));
  // As in Xian, the annotation of `*args` or `**kwargs` is that of the whole tuple or dict.
  for (let index = named; index < annotations.length - 1; index++) {
    const value = valueAt(slots, index);
    check(value, annotations.at(index), literal(is(value, Kind.Dict) ? "**" : "*"));
  }
}

export function checkResult(info: FunctionInfo, result: Value): Value {
  const annotations = asList(info.annotations);
  check(result, annotations.at(annotations.length - 1), MISSING);
  return result;
}
