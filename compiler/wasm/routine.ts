import { instructionGas, type MeteredFunction, publishGas, refreshGas } from "../../gas/index.js";
import { FRAME_BYTES, FRAMES_END } from "../../runtime-asm/abi/index.js";
import { type Label, MISSING, type Routine } from "../bytecode/index.js";
import { Frame, type Share } from "./frame.js";
import { type Import, OUT_OF_GAS, TOO_DEEP } from "./imports.js";
import { InstructionEmitter } from "./instructions.js";
import { leastGasOfTurn, type PacedFunction, PRIMING_FRAME } from "./pace.js";
import { exitSignal, FELL_THROUGH, type Piece, skeletonOf } from "./pieces.js";
import type { Plan } from "./plan.js";
import { speculate } from "./speculation.js";
import type { Code, Unit } from "./unit.js";

const EXHAUSTED = "exhausted";

/** A function as `enter` calls it. */
export interface Callee extends PacedFunction {
  readonly name: string;
  readonly parameters: number;
}

/** What all the functions of a module share. */
export interface Surroundings {
  readonly unit: Unit;
  /** Of each routine's function. */
  readonly names: readonly string[];
  readonly plan: Plan;
  /** Gathers the functions as they are added. */
  readonly functions: MeteredFunction[];
  readonly pieces: Callee[];
}

/** A block or loop whose end is still to come, with the code before it. */
interface Open {
  readonly label: Label;
  readonly isLoop: boolean;
  /** The blocks within this loop all open at its start, so that its fast body can branch into the middle of any. */
  readonly isFlat: boolean;
  readonly code: Code[];
}

function fail(frame: Frame, failure: Import, site: Code, publish: Code[] = []): Code {
  const { module, unit } = frame;
  const steps = [frame.storeSite(site), ...publish, frame.announce(), unit.call(failure, []), module.unreachable()];
  return module.block(null, steps, unit.binaryen.unreachable);
}

function returnIfPriming(frame: Frame): Code {
  const { module } = frame;
  return module.if(
    module.i32.eq(frame.address(), module.i32.const(PRIMING_FRAME)),
    module.return(module.i64.const(0n)),
  );
}

/** Checks the depth, and moves each parameter from where it arrives to where it is kept. */
function prologue(frame: Frame): Code[] {
  const { module, routine, unit } = frame;
  const tooDeep = module.i32.gt_s(frame.address(), module.i32.const(FRAMES_END - routine.frames * FRAME_BYTES));
  const refuse = [returnIfPriming(frame), fail(frame, TOO_DEEP, module.i32.const(frame.site(routine.line)))];
  const steps = [module.if(tooDeep, module.block(null, refuse, unit.binaryen.unreachable))];
  for (let register = 0; register < routine.parameters; register++) {
    const isDirect = register < frame.parameters;
    if (isDirect === frame.isLocal(register)) continue;
    steps.push(
      frame.set(register, isDirect ? module.local.get(1 + register, unit.binaryen.i64) : frame.loadSlot(register)),
    );
  }
  return [...steps, ...routine.cleared.map((register) => frame.set(register, frame.get(MISSING)))];
}

/** Catches each of a piece's branches to the outside in a block with that label, and reports it to the skeleton. */
function withExits(frame: Frame, { exits }: Piece, code: Code[]): Code[] {
  const { module, unit, counter } = frame;
  const leave = (signal: bigint): Code[] => [
    ...publishGas(unit.binaryen, module, counter),
    module.return(module.i64.const(signal)),
  ];
  return exits.reduce(
    (inner, label, index) => [module.block(`L${label}`, inner, unit.binaryen.none), ...leave(exitSignal(index))],
    [...code, ...leave(FELL_THROUGH)],
  );
}

function callPiece(frame: Frame, { exits }: Piece, name: string): Code[] {
  const { module, scratch } = frame;
  const { i64 } = frame.unit.binaryen;
  const outcome = (): Code => module.local.get(scratch, i64);
  return [
    module.local.set(scratch, module.call(name, [frame.address()], i64)),
    ...exits.map((label, index) =>
      module.br(`L${label}`, module.i64.eq(outcome(), module.i64.const(exitSignal(index)))),
    ),
    module.if(module.i64.ne(outcome(), module.i64.const(FELL_THROUGH)), module.return(outcome())),
  ];
}

function emitFunction(surroundings: Surroundings, routine: Routine, name: string, piece?: Piece): Callee {
  const { unit, names, plan, functions } = surroundings;
  const { module, binaryen } = unit;
  const skeleton = piece ? undefined : skeletonOf(routine.code, plan);
  const share: Share = piece ? "piece" : skeleton ? "skeleton" : "whole";
  const own = skeleton ? [] : (piece ?? routine).code;
  const holdsGas = own.some(({ op }) => op === "loop") && own.some((instruction) => plan.weight(instruction) > 0);
  const frame = new Frame(unit, routine, share, holdsGas);
  const instructions = new InstructionEmitter(frame, names, plan);

  const open: Open[] = [];
  /** Where a fast body may continue, by the place in the code. */
  const resumes = new Map<number, string>();
  let code = [...(piece ? [returnIfPriming(frame)] : prologue(frame)), ...refreshGas(module, frame.counter)];
  const join = (label: string): void => {
    code = [unit.block(label, code)];
    frame.forget();
  };
  for (const [index, instruction] of (skeleton ?? own).entries()) {
    if (resumes.has(index)) join(resumes.get(index)!);
    switch (instruction.op) {
      case "block":
        if (open.at(-1)?.isFlat) break;
        open.push({ label: instruction.label, isLoop: false, isFlat: false, code });
        code = [];
        break;
      case "loop": {
        const fast = speculate(frame, plan, own, index, instruction.label);
        open.push({ label: instruction.label, isLoop: true, isFlat: fast !== undefined, code });
        code = fast?.code ?? [];
        for (const [place, label] of fast?.resumes ?? []) resumes.set(place, label);
        frame.forget();
        break;
      }
      case "end": {
        const label = `L${instruction.label}`;
        if (open.at(-1)!.label !== instruction.label) {
          join(label);
          break;
        }
        const outer = open.pop()!;
        outer.code.push(
          outer.isLoop ? module.loop(label, module.block(null, code, binaryen.none)) : unit.block(label, code),
        );
        code = outer.code;
        frame.forget();
        break;
      }
      case "branch":
        code.push(module.br(`L${instruction.label}`));
        break;
      case "piece":
        surroundings.pieces.push(emitFunction(surroundings, routine, `${name}.${index}`, instruction));
        code.push(...callPiece(frame, instruction, `${name}.${index}`));
        break;
      default:
        code.push(...instructions.emit(instruction, own[index - 1]));
    }
  }
  if (piece) code = withExits(frame, piece, code);
  else if (skeleton) code.push(module.unreachable());

  const site = module.block(EXHAUSTED, code, binaryen.i32);
  const body = fail(frame, OUT_OF_GAS, site, publishGas(binaryen, module, frame.counter));
  const parameters = binaryen.createType([binaryen.i32, ...new Array(frame.parameters).fill(binaryen.i64)]);
  module.addFunction(name, parameters, binaryen.i64, frame.localTypes, body);
  functions.push({ counter: frame.counter, scratch: frame.scratch, blocks: instructions.blocks, exhausted: EXHAUSTED });
  const leastGas = Math.min(
    leastGasOfTurn((piece ?? routine).code, piece ? 0 : instructionGas.call),
    frame.leastInlineGas,
  );
  return { name, parameters: frame.parameters, position: functions.length - 1, leastGas };
}

/** Adds a routine to the module with a place for each charge. */
export function emitRoutine(surroundings: Surroundings, routine: Routine, index: number): Callee {
  return emitFunction(surroundings, routine, surroundings.names[index]);
}
