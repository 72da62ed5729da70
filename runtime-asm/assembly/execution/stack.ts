// Calls from the runtime into contract code, and the traceback that they and the frames give.
import {
  Address,
  asText,
  Builder,
  Fault,
  Feature,
  FRAME_BYTES,
  fail,
  Limit,
  Offset,
  SITE_LINE_BITS,
  Text,
  Value,
  viewText,
} from "../core";
import { interpret } from "../host/code";
import { writeJsonString } from "../state/escape";
import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY } from "../state/syntax";
import { Instance, Module } from "./module";
import { resetSpending, spendFrom, spendInCallee } from "./spending";

/** The frames of one such call all belong to its instance, and follow each other from `first`. */
@unmanaged
class Activation {
  instance!: Instance;
  first!: usize;
  /** The frame that called the runtime, or 0. */
  caller!: usize;
  isBody!: i32;
}

/** Every activation takes a frame, and one more may be about to fail for depth. */
const activations = memory.data(1026 * 16, 8);
const TRACEBACK_ENTRIES = 32;
let depth = 0;

// @inline
function activationAt(index: i32): Activation {
  return changetype<Activation>(activations + <usize>index * offsetof<Activation>());
}

export function resetStack(): void {
  depth = 0;
  store<usize>(Address.frame, 0);
  store<usize>(Address.instance, 0);
  if (Feature.governedNetwork) resetSpending();
}

// @inline
export function runningInstance(): Instance {
  return load<Instance>(Address.instance);
}

// @inline
function frameAfter(frame: usize): usize {
  return frame + <usize>(load<u32>(frame, Offset.frameSite) >> SITE_LINE_BITS) * FRAME_BYTES;
}

/** Where the next call's frame goes. The runtime's own native frames count against the depth as `padding` more. */
// @inline
export function nextFrame(padding: i32): usize {
  const frame = load<usize>(Address.frame);
  return frame ? frameAfter(frame) + <usize>padding * FRAME_BYTES : Address.frames;
}

/** Runs a function, or the body if `routine` is the number of functions. The frame's slots hold the arguments. */
export function enterRoutine(instance: Instance, routine: i32, frame: usize): Value {
  const module = instance.module;
  const outer = runningInstance();
  const caller = load<usize>(Address.frame);
  const isForeign = Feature.governedNetwork && depth > 0 && outer.module != module;
  const account = isForeign ? spendInCallee(outer.module, module) : 0;
  const activation = activationAt(depth++);
  activation.instance = instance;
  activation.first = frame;
  activation.caller = caller;
  activation.isBody = <i32>(routine == module.functionCount);
  store<Instance>(Address.instance, instance);
  const result = module.entry
    ? call_indirect<Value>(module.entry, routine, frame)
    : interpret(changetype<usize>(module), routine, frame);
  if (isForeign) spendFrom(account);
  store<Instance>(Address.instance, outer);
  store<usize>(Address.frame, caller);
  depth--;
  return result;
}

export function failTooDeep(): void {
  fail(Fault.RecursionError, "maximum recursion depth exceeded");
}

/** A traceback is written after the meter has stopped, so it must be small whatever the names in it. */
function shortened(name: Text): Text {
  if (!Feature.paidOutput || name.length <= Limit.tracebackNameCharacters) return name;
  return viewText(name.data, Limit.tracebackNameCharacters, name.shift);
}

function writePlace(out: Builder, module: Module, line: i32, isBody: bool): void {
  out.literal('{"contract":');
  writeJsonString(out, asText(module.name));
  out.literal(',"function":');
  if (isBody) out.literal('"<module>"');
  else {
    let index = module.functionCount - 1;
    while (index > 0 && module.functionAt(index).line > line) index--;
    writeJsonString(out, shortened(asText(module.functionAt(index).name)));
  }
  out.literal(',"line":');
  out.integer(line);
  out.byte(CLOSE_OBJECT);
}

/** Writes each frame's place after the first `skipped`, if there is a builder, and gives the number of frames. */
function walkFrames(out: Builder | null, skipped: i32): i32 {
  let count = 0;
  for (let index = 0; index < depth; index++) {
    const activation = activationAt(index);
    const last = index + 1 < depth ? activationAt(index + 1).caller : load<usize>(Address.frame);
    for (let frame = activation.first; frame <= last; frame = frameAfter(frame)) {
      if (count++ < skipped || !out) continue;
      if (count > skipped + 1) out.byte(COMMA);
      const line = load<i32>(frame, Offset.frameSite) & ((1 << SITE_LINE_BITS) - 1);
      writePlace(out, activation.instance.module, line, activation.isBody != 0 && frame == activation.first);
    }
  }
  return count;
}

export function frameCount(): i32 {
  return walkFrames(null, 0);
}

/** The innermost places, outermost first. */
export function writeTraceback(out: Builder): void {
  out.byte(OPEN_ARRAY);
  walkFrames(out, max(frameCount() - TRACEBACK_ENTRIES, 0));
  out.byte(CLOSE_ARRAY);
}
