// A contract cannot catch an exception, so a failure ends the transaction on the spot: nothing here returns.
import { Fault } from "../generated/tables";
import { Builder } from "./builder";
import { Text } from "./text";
import { MISSING, typeName, Value } from "./value";

/** Ends the step. `fallback` stands for a message that there was no room to build. */
type Abandon = (fault: Fault, message: Text | null, fallback: string) => void;
type WriteValue = (out: Builder, value: Value) => void;

// The rest of the runtime builds on core/, so it hands over the three functions that a failure needs of it.
let abandon = changetype<Abandon>(0);
let writeRepr = changetype<WriteValue>(0);
let writeStr = changetype<WriteValue>(0);

// @inline
export function handleFailures(end: Abandon, repr: WriteValue, str: WriteValue): void {
  abandon = end;
  writeRepr = repr;
  writeStr = str;
}

/** Each `{s}`, `{r}` or `{t}` in the template takes the next value's str, repr or type name. */
export function fail(
  fault: Fault,
  template: string,
  first: Value = MISSING,
  second: Value = MISSING,
  third: Value = MISSING,
): Value {
  const message = Builder.begin(128);
  for (let index = 0; index < template.length; index++) {
    const unit = template.charCodeAt(index);
    if (unit != 0x7b || template.charCodeAt(index + 2) != 0x7d) {
      message.byte(unit);
      continue;
    }
    const form = template.charCodeAt(index + 1);
    if (form == 0x74) message.literal(typeName(first));
    else if (form == 0x72) writeRepr(message, first);
    else writeStr(message, first);
    first = second;
    second = third;
    index += 2;
  }
  return failWith(fault, message.finishText());
}

export function failWith(fault: Fault, message: Text): Value {
  abandon(fault, message, "");
  return unreachable();
}

export function failOutOfGas(): void {
  abandon(Fault.ChiExceededError, null, "The transaction ran out of chi.");
  unreachable();
}

export function failOutOfMemory(): void {
  abandon(Fault.MemoryError, null, "The transaction has used all of its memory.");
  unreachable();
}
