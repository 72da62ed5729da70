// Families of kinds, `isinstance`, and unions such as `int | str`.
import {
  boolean,
  charge,
  enterNested,
  Fault,
  fail,
  is,
  Kind,
  kindOf,
  List,
  leaveNested,
  NONE,
  newList,
  Price,
  payloadOf,
  tagged,
  typeValue,
  Value,
} from "../core";

/** A str, bytes or bytearray. */
// @inline
export function isText(value: Value): bool {
  return is(value, Kind.Str) || is(value, Kind.Bytes) || is(value, Kind.ByteArray);
}

// @inline
export function isTime(value: Value): bool {
  return is(value, Kind.Datetime) || is(value, Kind.Timedelta);
}

// @inline
export function isStore(value: Value): bool {
  return kindOf(value) >= Kind.Variable && kindOf(value) <= Kind.ForeignHash;
}

export function isCallable(value: Value): bool {
  return (kindOf(value) >= Kind.Function && kindOf(value) <= Kind.Type) || is(value, Kind.Event);
}

/** A type or a union. */
// @inline
export function isTypeForm(value: Value): bool {
  return is(value, Kind.Type) || is(value, Kind.TypeUnion);
}

/** A bit for each kind that a type or a union names. Free of charge, as there are few kinds. */
export function unionMask(form: Value): u64 {
  if (is(form, Kind.Type)) return (<u64>1) << payloadOf(form);
  const types = changetype<List>(payloadOf(form));
  let mask: u64 = 0;
  for (let index = 0; index < types.length; index++) mask |= (<u64>1) << payloadOf(types.at(index));
  return mask;
}

/** Adds the types that are not in the mask, and gives the new mask. */
function addTypes(types: List, mask: u64, form: Value): u64 {
  if (is(form, Kind.TypeUnion)) {
    const members = changetype<List>(payloadOf(form));
    for (let index = 0; index < members.length; index++) mask = addTypes(types, mask, members.at(index));
    return mask;
  }
  charge(Price.typeTest);
  const type = form == NONE ? typeValue(Kind.None) : form;
  if (!(mask & unionMask(type))) types.push(type);
  return mask | unionMask(type);
}

/** Each operand is a type, a union or None. */
export function uniteTypes(first: Value, second: Value): Value {
  charge(Price.newSequence);
  const types = newList();
  addTypes(types, addTypes(types, 0, first), second);
  return types.length == 1 ? types.at(0) : tagged(Kind.TypeUnion, changetype<usize>(types));
}

/** Whether the subject, a value or else (`asClass`) a type, belongs to a type, a union or a tuple of those. */
function belongsTo(subject: Value, form: Value, asClass: bool): bool {
  if (is(form, Kind.Tuple) || is(form, Kind.TypeUnion)) {
    const forms = changetype<List>(payloadOf(form));
    let found = false;
    enterNested();
    for (let index = 0; index < forms.length && !found; index++) {
      charge(Price.typeTest);
      found = belongsTo(subject, forms.at(index), asClass);
    }
    leaveNested();
    return found;
  }
  if (asClass) {
    if (!is(subject, Kind.Type)) fail(Fault.TypeError, "issubclass() arg 1 must be a class");
    if (!is(form, Kind.Type))
      fail(Fault.TypeError, "issubclass() arg 2 must be a class, a tuple of classes, or a union");
  } else {
    if (!is(form, Kind.Type)) fail(Fault.TypeError, "isinstance() arg 2 must be a type, a tuple of types, or a union");
    if (form == typeValue(Kind.Any)) fail(Fault.TypeError, "typing.Any cannot be used with isinstance()");
  }
  const kind = asClass ? <Kind>payloadOf(subject) : kindOf(subject);
  return form == typeValue(Kind.Int) ? kind <= Kind.Bool : form == typeValue(kind);
}

export function isInstance(value: Value, type: Value): bool {
  return belongsTo(value, type, false);
}

export function builtinIsInstance(value: Value, type: Value): Value {
  return boolean(belongsTo(value, type, false));
}

export function builtinIsSubclass(type: Value, other: Value): Value {
  return boolean(belongsTo(type, other, true));
}
