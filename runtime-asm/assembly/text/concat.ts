// `text += piece` in a loop would take quadratic time and memory if each step copied. So a long concatenation leaves
// room after its data, and the next one fills that room and takes over what remains of it. The earlier text still sees
// only its own length.
//
// A text with room is told by its address, which is 4 past a multiple of 8 where every other text's is a multiple. The
// word before it holds the room in bytes.
import { allocate, asText, charge, Fault, fail, is, Kind, kindOf, Price, Text, textValue, Value } from "../core";
import { copyText, isBinary, paidText } from "./units";

const ROOM_FIELD: usize = 4;
const SHORTEST_WITH_ROOM = 256;

// @inline
function roomAfter(text: Text): usize {
  const address = changetype<usize>(text);
  return address & ROOM_FIELD ? load<usize>(address - ROOM_FIELD) : 0;
}

// @inline
function setRoom(text: Text, room: usize): void {
  store<usize>(changetype<usize>(text) - ROOM_FIELD, room);
}

function append(left: Text, right: Text, shift: i32): Text {
  const joined = changetype<Text>(allocate(ROOM_FIELD + offsetof<Text>()) + ROOM_FIELD);
  joined.length = left.length + right.length;
  joined.shift = shift;
  joined.extra = 0;
  const added = (<usize>right.length) << shift;
  const room = roomAfter(left);
  if (left.shift == shift && added <= room) {
    charge(Price.copy, added);
    joined.data = left.data;
    setRoom(joined, room - added);
    setRoom(left, 0);
  } else {
    // Room is generous only once a text has shown that it grows.
    const newRoom = joined.size >> (changetype<usize>(left) & ROOM_FIELD ? 1 : 4);
    joined.data = allocate(<u64>joined.size + newRoom);
    charge(Price.copy, joined.size);
    setRoom(joined, newRoom);
    copyText(joined, 0, left);
  }
  copyText(joined, left.length, right);
  return joined;
}

export function textConcat(first: Value, second: Value): Value {
  if (is(first, Kind.Str)) {
    if (!is(second, Kind.Str)) return fail(Fault.TypeError, 'can only concatenate str (not "{t}") to str', second);
  } else if (!isBinary(second)) return fail(Fault.TypeError, "can't concat {t} to {t}", second, first);
  const left = asText(first);
  const right = asText(second);
  const shift = left.shift | right.shift;
  charge(Price.textPiece, 2);
  if (!is(first, Kind.ByteArray)) {
    if (right.length == 0) return first;
    if (left.length >= SHORTEST_WITH_ROOM) return textValue(kindOf(first), append(left, right, shift));
  }
  const joined = paidText(<i64>left.length + right.length, shift);
  copyText(joined, copyText(joined, 0, left), right);
  return textValue(kindOf(first), joined);
}
