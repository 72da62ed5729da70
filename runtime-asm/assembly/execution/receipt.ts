// The gas meter's start and end, and the text that a step leaves for the host.
import {
  Address,
  asText,
  Builder,
  Chi,
  charge,
  ERROR_NAMES,
  Fault,
  Limit,
  liftAllowance,
  literal,
  Price,
  StepOutcome,
  setAllowance,
  suspendGas,
  Text,
  viewText,
} from "../core";
import { unwind } from "../host/code";
import { writePaidString } from "../state/encode";
import { writeJsonBytes } from "../state/escape";
import { writeEvents } from "../state/events";
import { commitChanges, writeChanges } from "../state/overlay";
import { frameCount, writeTraceback } from "./stack";

/** The transaction's limit, or -1 while a step is being read: a failure then means that the step is malformed. */
let chiLimit: i64 = -1;

export function stopMeter(): void {
  chiLimit = -1;
  suspendGas();
  liftAllowance();
}

export function startMeter(chi: i64): void {
  chiLimit = chi;
  store<i64>(Address.gas, chi * Chi.gas);
  setAllowance();
}

export function publish(outcome: StepOutcome, out: Builder): void {
  store<i32>(Address.outcome, outcome);
  store<usize>(Address.output, out.data);
  store<i32>(Address.outputSize, out.length);
}

function writeCost(out: Builder, limit: i64, left: i64): void {
  const gas = limit * Chi.gas - max(left, 0);
  out.literal(',"gas":');
  out.integer(gas);
  out.literal(',"chi":');
  out.integer(min(gas / Chi.gas + Chi.base, limit));
  out.literal("}");
}

/** Commits a transaction, given its encoded result. */
export function succeed(result: Builder): void {
  const limit = chiLimit;
  const left = load<i64>(Address.gas);
  stopMeter();
  const out = Builder.begin(2048);
  out.literal('{"status":0,"result":');
  writeJsonBytes(out, result.data, result.length);
  out.literal(',"writes":');
  writeChanges(out);
  out.literal(',"events":');
  writeEvents(out);
  writeCost(out, limit, left);
  publish(StepOutcome.receipt, out);
  commitChanges();
}

/** A failure pays for its message and for unwinding, while the meter still runs. */
function encodeMessage(message: Text): Builder {
  const out = Builder.begin();
  writePaidString(out, viewText(message.data, min(message.length, Limit.returnedBytes), message.shift));
  charge(Price.byteReturned, out.length);
  if (chiLimit >= 0) charge(Price.unwindFrame, frameCount());
  return out;
}

/** Ends the step with a failure. The runtime's own `fallback` stands for a message that there was no room to build. */
export function abandon(fault: Fault, message: Text | null, fallback: string): void {
  const limit = chiLimit;
  const paid = message ? encodeMessage(message) : null;
  const left = load<i64>(Address.gas);
  stopMeter();
  const text = paid ? paid : encodeMessage(asText(literal(fallback)));
  const out = Builder.begin(512);
  if (limit < 0) out.bytes(text.data, text.length);
  else {
    out.literal('{"status":1,"error":"');
    out.literal(ERROR_NAMES[fault]);
    out.literal('","message":');
    out.bytes(text.data, text.length);
    out.literal(',"traceback":');
    writeTraceback(out);
    out.literal(',"writes":{},"events":[]');
    writeCost(out, limit, left);
  }
  publish(limit < 0 ? StepOutcome.malformed : StepOutcome.receipt, out);
  unwind();
}
