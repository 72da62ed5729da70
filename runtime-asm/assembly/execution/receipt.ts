// The gas meter's start and end, and the receipt that a step leaves for the host: one text, or its fields.
import {
  Address,
  asText,
  Builder,
  Chi,
  charge,
  ERROR_NAMES,
  Fault,
  Feature,
  grantGas,
  Limit,
  liftAllowance,
  literal,
  Price,
  resetAllowance,
  StepOutcome,
  suspendGas,
  Text,
  unusedGas,
  viewText,
} from "../core";
import { unwind } from "../host/code";
import { writePaidString } from "../state/encode";
import { writeJsonBytes } from "../state/escape";
import { firstEvent, writeEvents } from "../state/events";
import { commitChanges, writeChanges } from "../state/overlay";
import { publishSpending } from "./spending";
import { frameCount, writeTraceback } from "./stack";

/** The transaction's limit, or -1 while a step is being read: a failure then means that the step is malformed. */
let chiLimit: i64 = -1;

let givesFields = false;

export function chooseReceipt(asFields: bool): void {
  givesFields = asFields;
}

export function stopMeter(): void {
  chiLimit = -1;
  suspendGas();
  liftAllowance();
}

export function startMeter(chi: i64): void {
  chiLimit = chi;
  grantGas(chi * Chi.gas);
  resetAllowance();
}

export function publish(outcome: StepOutcome, out: Builder): void {
  store<i32>(Address.outcome, outcome);
  store<usize>(Address.output, out.data);
  store<i32>(Address.outputSize, out.length);
}

/** Stops the meter, and leaves the transaction's cost at its addresses. */
function settle(): void {
  const gas = chiLimit * Chi.gas - unusedGas();
  store<i64>(Address.gasUsed, gas);
  store<i64>(Address.chiUsed, min(gas / Chi.gas + Chi.base, chiLimit));
  stopMeter();
}

function writeCost(out: Builder): void {
  out.literal(',"gas":');
  out.integer(load<i64>(Address.gasUsed));
  out.literal(',"chi":');
  out.integer(load<i64>(Address.chiUsed));
  out.literal("}");
}

/** A node formats a result or a message for its clients and keeps it with the block, as it does a write. */
export function chargeOutput(size: i32): void {
  charge(Price.byteReturned, size);
  charge(Price.longOutput, max(size - Limit.shortOutputBytes, 0));
}

function successText(result: Builder): Builder {
  const out = Builder.begin(2048);
  out.literal('{"status":0,"result":');
  writeJsonBytes(out, result.data, result.length);
  out.literal(',"writes":');
  writeChanges(out);
  out.literal(',"events":');
  writeEvents(out);
  writeCost(out);
  return out;
}

/** Commits a transaction, given its encoded result. */
export function succeed(result: Builder): void {
  settle();
  store<i32>(Address.fault, -1);
  store<usize>(Address.firstEvent, firstEvent());
  if (Feature.governedNetwork && givesFields) publishSpending();
  publish(StepOutcome.receipt, givesFields ? result : successText(result));
  commitChanges();
}

/** A failure pays for its message and for unwinding, while the meter still runs. */
function encodeMessage(message: Text): Builder {
  const out = Builder.begin();
  writePaidString(out, viewText(message.data, min(message.length, Limit.returnedBytes), message.shift));
  chargeOutput(out.length);
  if (chiLimit >= 0) charge(Price.unwindFrame, frameCount());
  return out;
}

function failureText(fault: Fault, message: Builder): Builder {
  const out = Builder.begin(512);
  out.literal('{"status":1,"error":"');
  out.literal(ERROR_NAMES[fault]);
  out.literal('","message":');
  out.bytes(message.data, message.length);
  out.literal(',"traceback":');
  writeTraceback(out);
  out.literal(',"writes":{},"events":[]');
  writeCost(out);
  return out;
}

function failureFields(fault: Fault, message: Builder): Builder {
  const traceback = Builder.begin(256);
  writeTraceback(traceback);
  store<i32>(Address.fault, fault);
  store<usize>(Address.traceback, traceback.data);
  store<i32>(Address.tracebackSize, traceback.length);
  return message;
}

/** Ends the step with a failure. The runtime's own `fallback` stands for a message that there was no room to build. */
export function abandon(fault: Fault, message: Text | null, fallback: string): void {
  const isMalformed = chiLimit < 0;
  const paid = message ? encodeMessage(message) : null;
  settle();
  const text = paid ? paid : encodeMessage(asText(literal(fallback)));
  if (isMalformed) publish(StepOutcome.malformed, text);
  else publish(StepOutcome.receipt, givesFields ? failureFields(fault, text) : failureText(fault, text));
  unwind();
}
