// The host's way in. The arena's region starts with a buffer for receipts, then the input, then the arena proper.
import {
  Address,
  asText,
  BATCH_BYTES,
  Builder,
  copyBytes,
  growTo,
  handleFailures,
  is,
  Kind,
  releaseTo,
  resetNesting,
  StepOutcome,
} from "../core";
import { resetRepr, writeRepr, writeStr } from "../format/repr";
import { commit, write } from "../host/storage";
import { toDecimal } from "../number/decimal";
import { writeJson } from "../state/encode";
import { isKeyword } from "../state/store";
import { skipJsonSpace } from "../state/syntax";
import { encodeUtf8 } from "../text/utf8";
import { setDefaultEnvironment } from "./environment";
import { abandon, chooseReceipt, publish, stopMeter } from "./receipt";
import {
  CALL_FIELDS,
  DEPLOY_FIELDS,
  decodeField,
  Field,
  failField,
  fieldText,
  flagFieldsBeyond,
  hasField,
  readRequest,
  SET_FIELDS,
  stringField,
} from "./request";
import { resetStack } from "./stack";
import { runCall, runCallFields, runDeployment } from "./transaction";

const INPUT: usize = Address.arena + BATCH_BYTES;
const NEWLINE = 0x0a;

let arenaBase = INPUT;

/** Makes room for input, and gives its address. */
export function reserveInput(size: u32): usize {
  arenaBase = (INPUT + size + 15) & ~7;
  growTo(<u64>arenaBase);
  return INPUT;
}

function runSet(): void {
  const key = encodeUtf8(asText(decodeField(stringField(Field.key))));
  if (!hasField(Field.value)) failField(Field.value, '"{s}" is missing');
  const text = fieldText(Field.value);
  const out = Builder.begin();
  if (text) {
    const value = decodeField(text);
    writeJson(out, is(value, Kind.Float) ? toDecimal(value) : value);
  }
  write(key.data, key.length, out.data, text ? out.length : -1);
  commit();
}

function startAfresh(givesFields: bool): void {
  handleFailures(abandon, writeRepr, writeStr);
  chooseReceipt(givesFields);
  releaseTo(arenaBase);
  stopMeter();
  resetStack();
  resetNesting();
  resetRepr();
}

/** As `runStep`, for a call that comes as fields. Its receipt is left as fields too. */
export function runFields(call: usize, chi: f64): void {
  startAfresh(true);
  runCallFields(call, <i64>chi);
}

/** Leaves the step's outcome and output at their addresses. A step that fails does not return, but unwinds. */
export function runStep(start: usize, end: usize): void {
  startAfresh(false);
  readRequest(start, end);
  const op = decodeField(stringField(Field.op));
  if (isKeyword(op, "call")) {
    flagFieldsBeyond(CALL_FIELDS);
    runCall();
  } else if (isKeyword(op, "deploy")) {
    flagFieldsBeyond(DEPLOY_FIELDS);
    runDeployment();
  } else {
    const isSet = isKeyword(op, "set");
    flagFieldsBeyond(isSet ? SET_FIELDS : 0);
    if (isSet) runSet();
    else if (isKeyword(op, "reset")) setDefaultEnvironment(fieldText(Field.env));
    const out = Builder.begin();
    out.literal('{"status":0}');
    publish(isSet ? StepOutcome.receipt : StepOutcome.other, out);
  }
}

function lineEnd(start: usize, end: usize): usize {
  for (let at = start; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(<i8>NEWLINE)));
    if (found) return min(at + ctz(found), end);
  }
  return end;
}

/**
 * Runs a step for each line that is not blank, and gathers their receipts in the buffer. It gives true at the end of
 * the input, and otherwise leaves its last step to the host: one that failed, is the host's to answer, has an
 * expectation, or has a receipt that does not fit.
 */
export function runLines(start: usize, end: usize): bool {
  let filled: usize = 0;
  store<usize>(Address.batchSize, 0);
  store<i32>(Address.batchLines, 0);
  for (let at = start; at < end; ) {
    const stop = lineEnd(at, end);
    store<usize>(Address.lineStart, at);
    store<usize>(Address.lineEnd, stop);
    store<i32>(Address.batchLines, load<i32>(Address.batchLines) + 1);
    if (skipJsonSpace(at, stop) != stop) {
      runStep(at, stop);
      const size = load<usize>(Address.outputSize);
      const isPlain = load<i32>(Address.outcome) == StepOutcome.receipt && !load<i32>(Address.needsHost);
      if (!isPlain || filled + size >= BATCH_BYTES) return false;
      copyBytes(Address.arena + filled, load<usize>(Address.output), size);
      store<u8>(Address.arena + filled + size, NEWLINE);
      filled += size + 1;
      store<usize>(Address.batchSize, filled);
    }
    at = stop + 1;
  }
  return true;
}
