// Events. All of an event's text but its values is encoded once, when it is declared.
import { asDict, Dict, dictGet, dictSet, newDict } from "../collection/dict";
import {
  Access,
  allocate,
  asList,
  asText,
  Builder,
  charge,
  chargeUnweighted,
  create,
  Fault,
  fail,
  failWith,
  is,
  Kind,
  kindOf,
  List,
  MISSING,
  NONE,
  Price,
  payloadOf,
  sameText,
  shrink,
  small,
  Text,
  TRUE,
  tagged,
  Value,
} from "../core";
import { contextCaller, contextSigner } from "../execution/context";
import { toStr } from "../format/repr";
import { integerBitLength } from "../number/integer";
import { encodeUtf8, utf8Size } from "../text/utf8";
import { writeClass } from "./classes";
import { writeJson, writeKeyName } from "./encode";
import { writeJsonBytes } from "./escape";
import { noteAccess } from "./journal";
import { writeCounted } from "./overlay";
import { CLOSE_ARRAY, COLON, COMMA, OPEN_ARRAY } from "./syntax";

const MAX_FIELD_BYTES = 1024;
/** An int of no more bits than this has fewer digits than a field may have. */
const SHORT_INTEGER_BITS = 3 * MAX_FIELD_BYTES;
const INTEGER_KINDS: u64 = (1 << Kind.Int) | (1 << Kind.BigInt) | (1 << Kind.Bool);

@unmanaged
class Field {
  name!: Value;
  types!: Value;
  /** A bit for each kind that the types accept. */
  kinds!: u64;
  nameSize!: i32;
  /** Where the field comes in the event's text, which has the indexed fields first. */
  position!: i32;
  /** The text between the previous value and this field's. */
  label!: Text;
  isIndexed!: i32;
}

/** Never changed once made: a contract's constant events outlive the transaction. */
@unmanaged
class Event {
  /** The text before the signer, and after the last value. */
  head!: Text;
  tail!: Text;
  count!: i32;
  fields!: usize;

  @inline field(index: i32): Field {
    return changetype<Field>(this.fields + <usize>index * offsetof<Field>());
  }
}

/** A field and its value, while an event is being emitted. */
@unmanaged
class Argument {
  value!: Value;
  field!: Field;
  padding!: u32;
}

/** The host reads these too: see `Offset.eventData`. */
@unmanaged
class Emitted {
  data!: usize;
  size!: i32;
  next!: Emitted | null;
}

let firstEmitted: Emitted | null = null;
let lastEmitted: Emitted | null = null;

export function resetEvents(): void {
  firstEmitted = null;
  lastEmitted = null;
}

/** `fields` holds three values for each: its name, a tuple of its types and whether it is indexed. All are valid. */
export function newEvent(contract: Value, name: Value, fields: List): Value {
  const event = create<Event>();
  event.count = fields.length / 3;
  event.fields = allocate(<u64>event.count * offsetof<Field>());
  for (let index = 0; index < event.count; index++) {
    const field = event.field(index);
    field.name = fields.at(index * 3);
    field.types = fields.at(index * 3 + 1);
    field.isIndexed = <i32>(fields.at(index * 3 + 2) == TRUE);
    field.kinds = acceptedKinds(asList(field.types));
    field.nameSize = utf8Size(asText(field.name));
  }
  const head = Builder.begin(160);
  head.literal('{"contract":');
  writeJson(head, contract);
  head.literal(',"event":');
  writeJson(head, name);
  head.literal(',"signer":');
  event.head = head.finishText();
  layOutFields(event);
  return tagged(Kind.Event, changetype<usize>(event));
}

function acceptedKinds(types: List): u64 {
  let kinds: u64 = 0;
  for (let index = 0; index < types.length; index++) {
    const kind = <Kind>payloadOf(types.at(index));
    kinds |= kind == Kind.Int ? INTEGER_KINDS : (<u64>1) << kind;
  }
  return kinds;
}

function layOutFields(event: Event): void {
  let label = Builder.begin(128);
  let position = 0;
  for (let isIndexed = 1; isIndexed >= 0; isIndexed--) {
    label.literal(isIndexed ? ',"data_indexed":{' : '},"data":{');
    const firstPosition = position;
    for (let index = 0; index < event.count; index++) {
      const field = event.field(index);
      if (field.isIndexed != isIndexed) continue;
      if (position != firstPosition) label.byte(COMMA);
      writeKeyName(label, field.name);
      label.byte(COLON);
      field.label = label.finishText();
      field.position = position++;
      label = Builder.begin(128);
    }
  }
  label.literal("}}");
  event.tail = label.finishText();
}

export function emitEvent(declared: Value, data: Value): Value {
  assert(is(declared, Kind.Event));
  const event = changetype<Event>(payloadOf(declared));
  if (!is(data, Kind.Dict)) fail(Fault.AssertionError, "Event data must be a dictionary.");
  const values = checkedArguments(event, asDict(data));

  const out = Builder.begin(512);
  out.text(event.head);
  writeJson(out, contextSigner(NONE));
  out.literal(',"caller":');
  writeJson(out, contextCaller(NONE));
  for (let position = 0; position < event.count; position++) {
    const argument = argumentAt(values, position);
    out.text(argument.field.label);
    writeCounted(out, argument.field.nameSize, argument.value);
  }
  out.text(event.tail);
  shrink(out.data, out.capacity, out.length);
  chargeUnweighted(Price.byteWritten, out.length);
  noteAccess(Access.event, 0, 0, out.data, out.length);

  const emitted = create<Emitted>();
  emitted.data = out.data;
  emitted.size = out.length;
  emitted.next = null;
  const last = lastEmitted;
  if (last) last.next = emitted;
  else firstEmitted = emitted;
  lastEmitted = emitted;
  return NONE;
}

// @inline
function argumentAt(values: usize, position: i32): Argument {
  return changetype<Argument>(values + <usize>position * offsetof<Argument>());
}

/** The address of the arguments, by their position in the event's text. */
function checkedArguments(event: Event, data: Dict): usize {
  if (data.length != event.count) {
    fail(Fault.AssertionError, "Data must have the same number of arguments as specified in the event.");
  }
  charge(Price.eventField, event.count);
  const values = allocate(<u64>event.count * offsetof<Argument>());
  for (let index = 0; index < event.count; index++) {
    const field = event.field(index);
    const argument = argumentAt(values, field.position);
    const key = data.keyAt(index);
    const isInOrder = is(key, Kind.Str) && sameText(asText(key), asText(field.name));
    argument.field = field;
    argument.value = isInOrder ? data.valueAt(index) : dictGet(data, field.name);
    if (argument.value == MISSING) failUnexpectedArgument(event, data);
  }
  for (let index = 0; index < event.count; index++) {
    const field = event.field(index);
    const value = argumentAt(values, field.position).value;
    if (!((field.kinds >> kindOf(value)) & 1)) failWrongType(field, value);
    const size = fieldSize(value);
    if (size > MAX_FIELD_BYTES) {
      const template = "Argument {s} is too large ({s} bytes). Max is {s} bytes.";
      fail(Fault.AssertionError, template, field.name, small(size), small(MAX_FIELD_BYTES));
    }
  }
  return values;
}

/** The bytes of a value's text, or 0 for a number that is surely short. */
function fieldSize(value: Value): i32 {
  if (is(value, Kind.Str) || is(value, Kind.Bytes)) {
    const text = asText(value);
    return text.shift ? encodeUtf8(text).length : text.length;
  }
  return is(value, Kind.BigInt) && integerBitLength(value) > SHORT_INTEGER_BITS ? asText(toStr(value)).length : 0;
}

function failUnexpectedArgument(event: Event, data: Dict): void {
  const expected = newDict();
  for (let index = 0; index < event.count; index++) dictSet(expected, event.field(index).name, NONE);
  let index = 0;
  while (data.keyAt(index) == MISSING || dictGet(expected, data.keyAt(index)) != MISSING) index++;
  fail(Fault.AssertionError, "Unexpected argument {s} in the data dictionary.", data.keyAt(index));
}

function failWrongType(field: Field, value: Value): void {
  const message = Builder.begin();
  message.literal("Argument ");
  message.text(asText(field.name));
  message.literal(" is the wrong type! Expected (");
  const types = asList(field.types);
  charge(Price.declareField, types.length);
  for (let index = 0; index < types.length; index++) {
    if (index) message.literal(", ");
    writeClass(message, <Kind>payloadOf(types.at(index)));
  }
  message.literal(types.length == 1 ? ",), got " : "), got ");
  writeClass(message, kindOf(value));
  message.literal(".");
  failWith(Fault.AssertionError, message.finishText());
}

export function firstEvent(): usize {
  return changetype<usize>(firstEmitted);
}

/** The receipt's `events`. */
export function writeEvents(out: Builder): void {
  out.byte(OPEN_ARRAY);
  for (let emitted = firstEmitted; emitted; emitted = emitted!.next) {
    if (emitted != firstEmitted) out.byte(COMMA);
    writeJsonBytes(out, emitted.data, emitted.size);
  }
  out.byte(CLOSE_ARRAY);
}
