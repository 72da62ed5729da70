// Joins the runtime to kiln.wit by the component model's canonical ABI.
//
// The adapter has no memory of its own. It reserves more input than a step needs, and lays that out as:
//   outcome | a host function's result | a row of the catalogue | scratch | the step
// Scratch holds one thing at a time: the host's answer, a source to compare, or at the end the list of writes.
import { Address, Limit, StepOutcome } from "../runtime-asm/abi/index.js";
import { MOST_STEP_BYTES } from "../vm/index.js";
import { dataString, ROW_BYTES } from "./catalogue.js";
import { UNWINDING } from "./unwinding.js";

const OUTCOME_BYTES = 20;
const ANSWER = OUTCOME_BYTES;
const ROW = ANSWER + 12;
const SCRATCH = ROW + ROW_BYTES;
const WRITE_BYTES = 20;
/** Each write takes at least a byte of the limit. This is also more than any value that a transaction can store. */
const SCRATCH_BYTES = Limit.writtenBytes * WRITE_BYTES;

/** The cases of `outcome`, in the order of kiln.wit. */
const Case = { done: 0, other: 1, malformed: 2, unlinked: 3 } as const;

const RESET = Buffer.from('{"op":"reset"}');
const TOO_LONG = Buffer.from(JSON.stringify(`a step may be at most ${MOST_STEP_BYTES} bytes long`));

const at = (offset: number): string => `(i32.add (global.get $area) (i32.const ${offset}))`;
const word = (address: number): string => `(i32.load (i32.const ${address}))`;
/** Puts a data segment in scratch, and gives its address and size. */
const loaded = (segment: string, { length }: Uint8Array): string =>
  `(memory.init ${segment} ${at(SCRATCH)} (i32.const 0) (i32.const ${length})) ${at(SCRATCH)} (i32.const ${length})`;

/** The text format wants imports before all else. */
export const HOST_IMPORTS = `
(import "kiln:vm/storage@0.1.0" "get" (func $host.get (param i32 i32 i32)))
(import "kiln:vm/storage@0.1.0" "next-key" (func $host.nextKey (param i32 i32 i32 i32 i32 i32)))
(import "kiln:vm/crypto@0.1.0" "verify" (func $host.verify (param i32 i32 i32 i32 i32 i32) (result i32)))
(import "kiln:vm/crypto@0.1.0" "hash-seed" (func $host.hashSeed (result i64)))`;

/** `runtime` gives the symbol of one of the runtime's exports. */
export const adapter = (runtime: (name: string) => string): string => `
(data $reset ${dataString(RESET)})
(data $tooLong ${dataString(TOO_LONG)})
(global $area (mut i32) (i32.const 0))
(global $scratchSize (mut i32) (i32.const 0))
(global $scratchWanted (mut i32) (i32.const ${SCRATCH_BYTES}))
(global $writeCount (mut i32) (i32.const 0))
(global $isRunning (mut i32) (i32.const 0))
(global $isStarted (mut i32) (i32.const 0))

;; Lays out the area for a step, and gives the step's address.
(func $reserve (param $size i32) (result i32) (local $before i32)
  (global.set $scratchSize (global.get $scratchWanted))
  (local.set $before (i32.add (i32.const ${SCRATCH}) (global.get $scratchSize)))
  (global.set $area (call ${runtime("reserveInput")} (i32.add (local.get $before) (local.get $size))))
  (global.set $row ${at(ROW)})
  (i32.add (global.get $area) (local.get $before)))

;; Room that lasts until the runtime goes on. What is too large borrows new pages, and later steps reserve enough.
(func $scratch (param $size i32) (result i32) (local $page i32)
  (if (i32.le_u (local.get $size) (global.get $scratchSize)) (then (return ${at(SCRATCH)})))
  (if (i32.gt_u (local.get $size) (global.get $scratchWanted)) (then (global.set $scratchWanted (local.get $size))))
  (local.set $page (memory.grow (i32.add (i32.shr_u (local.get $size) (i32.const 16)) (i32.const 1))))
  (if (i32.lt_s (local.get $page) (i32.const 0)) (then unreachable))
  (i32.shl (local.get $page) (i32.const 16)))

;; The host allocates only strings, and one at a time: a step, or while that runs, an answer.
(func (export "cabi_realloc") (param $old i32) (param $oldSize i32) (param $align i32) (param $size i32) (result i32)
  (local $new i32)
  (if (i32.le_u (local.get $size) (local.get $oldSize))
    (then (if (local.get $old) (then (return (local.get $old))))))
  (local.set $new (if (result i32) (global.get $isRunning)
    (then (call $scratch (local.get $size)))
    (else (call $reserve (local.get $size)))))
  (memory.copy (local.get $new) (local.get $old) (local.get $oldSize))
  (local.get $new))

;; Hands the host's option<string> to the runtime: its size or -1, and its bytes if they fit.
(func $offer (param $target i32) (param $capacity i32) (result i32) (local $size i32)
  (if (i32.eqz (i32.load8_u ${at(ANSWER)})) (then (return (i32.const -1))))
  (local.set $size (i32.load offset=8 ${at(ANSWER)}))
  (if (i32.le_s (local.get $size) (local.get $capacity))
    (then (memory.copy (local.get $target) (i32.load offset=4 ${at(ANSWER)}) (local.get $size))))
  (local.get $size))

(func $storage.read (param $key i32) (param $keySize i32) (param $target i32) (param $capacity i32) (result i32)
  (call $host.get (local.get $key) (local.get $keySize) ${at(ANSWER)})
  (call $offer (local.get $target) (local.get $capacity)))

(func $storage.scan (param $prefix i32) (param $prefixSize i32) (param $after i32) (param $afterSize i32)
  (param $target i32) (param $capacity i32) (result i32)
  (call $host.nextKey (local.get $prefix) (local.get $prefixSize)
    (i32.ne (local.get $afterSize) (i32.const 0)) (local.get $after) (local.get $afterSize) ${at(ANSWER)})
  (call $offer (local.get $target) (local.get $capacity)))

;; The key and the text stay in the arena until the next step.
(func $storage.write (param $key i32) (param $keySize i32) (param $text i32) (param $size i32) (local $write i32)
  (if (i32.eq (global.get $writeCount) (i32.const ${SCRATCH_BYTES / WRITE_BYTES})) (then unreachable))
  (local.set $write (i32.add ${at(SCRATCH)} (i32.mul (global.get $writeCount) (i32.const ${WRITE_BYTES}))))
  (i32.store (local.get $write) (local.get $key))
  (i32.store offset=4 (local.get $write) (local.get $keySize))
  (i32.store offset=8 (local.get $write) (i32.ge_s (local.get $size) (i32.const 0)))
  (i32.store offset=12 (local.get $write) (local.get $text))
  (i32.store offset=16 (local.get $write) (local.get $size))
  (global.set $writeCount (i32.add (global.get $writeCount) (i32.const 1))))

;; The host commits, once it has the outcome.
(func $storage.commit)

(func $crypto.verify (param $key i32) (param $message i32) (param $size i32) (param $signature i32) (result i32)
  (call $host.verify
    (local.get $key) (i32.const 32) (local.get $message) (local.get $size) (local.get $signature) (i32.const 64)))

;; Only \`done\` has the last two words, and \`other\` has none; the host ignores what a case lacks.
(func $report (param $text i32) (param $size i32) (param $case i32) (result i32)
  (i32.store (global.get $area) (local.get $case))
  (i32.store offset=4 (global.get $area) (local.get $text))
  (i32.store offset=8 (global.get $area) (local.get $size))
  (i32.store offset=12 (global.get $area) ${at(SCRATCH)})
  (i32.store offset=16 (global.get $area) (global.get $writeCount))
  (global.get $area))

(func $reportUnlinked (param $source i32) (param $size i32)
  (drop (call $report (local.get $source) (local.get $size) (i32.const ${Case.unlinked}))))

(func $run (param $step i32) (param $size i32)
  (i32.store (global.get $area) (i32.const ${Case.done}))
  (global.set $writeCount (i32.const 0))
  (global.set $isRunning (i32.const 1))
  (call ${runtime("runStep")} (local.get $step) (i32.add (local.get $step) (local.get $size)))
  (global.set $isRunning (i32.const 0))
  (global.set ${UNWINDING} (i32.const 0)))

(func (export "kiln:vm/engine@0.1.0#execute") (param $step i32) (param $size i32) (result i32)
  ;; A host need not allocate for an empty string.
  (if (i32.eqz (local.get $size)) (then (local.set $step (call $reserve (i32.const 0)))))
  (if (i32.gt_u (local.get $size) (i32.const ${MOST_STEP_BYTES}))
    (then ${loaded("$tooLong", TOO_LONG)} (return (call $report (i32.const ${Case.malformed})))))
  ;; A component cannot call its host while it is being instantiated.
  (if (i32.eqz (global.get $isStarted))
    (then
      (call ${runtime("seedHashes")} (call $host.hashSeed) (call $host.hashSeed))
      ${loaded("$reset", RESET)} (call $run)
      (global.set $isStarted (i32.const 1))))
  (call $run (local.get $step) (local.get $size))
  (if (i32.eq (i32.load (global.get $area)) (i32.const ${Case.unlinked})) (then (return (global.get $area))))
  (call $report ${word(Address.output)} ${word(Address.outputSize)}
    (select (i32.const ${Case.done})
      (select (i32.const ${Case.other}) (i32.const ${Case.malformed})
        (i32.eq ${word(Address.outcome)} (i32.const ${StepOutcome.other})))
      (i32.eq ${word(Address.outcome)} (i32.const ${StepOutcome.receipt})))))`;
