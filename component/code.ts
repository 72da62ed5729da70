// The runtime's `code` imports, which runtime-asm/assembly/host/code.ts describes, answered from the catalogue.
import { Address, Offset } from "../runtime-asm/abi/index.js";
import { buildCatalogue, dataString, type Listing, ROW_BYTES, Row } from "./catalogue.js";
import { UNWINDING } from "./unwinding.js";

/** The functions here that may raise the flag. */
export const RAISERS = ["$code.prepare", "$code.unwind"];

/** Every contract's `contract.base`: the address of the module that is running. */
export const BASE = "$base";

/** One source may be deployed under many names, each with its own constants, so the base follows the instance. */
export const entryFunction = (enter: string): string => `
(func ${enter}.entry (param $routine i32) (param $frame i32) (result i64) (local $outer i32)
  (local.set $outer (global.get ${BASE}))
  (global.set ${BASE} (i32.load offset=${Offset.instanceModule} (i32.load (i32.const ${Address.instance}))))
  (call ${enter} (local.get $routine) (local.get $frame))
  (global.set ${BASE} (local.get $outer)))`;

const field = (offset: number): string => `(i32.load offset=${offset} (global.get $row))`;

export const codeImports = (listings: readonly Listing[]): string => `
(data $catalogue ${dataString(buildCatalogue(listings))})
(global ${BASE} (mut i32) (i32.const 0))
(global ${UNWINDING} (mut i32) (i32.const 0))
;; The address of a copy of the row that was last looked at.
(global $row (mut i32) (i32.const 0))

;; Negative, zero or positive as the source sorts before the row's, with it or after it.
(func $compareWithRow (param $source i32) (param $size i32) (result i32)
  (local $linked i32) (local $at i32) (local $order i32)
  (local.set $order (i32.sub (local.get $size) ${field(Row.sourceSize)}))
  (if (local.get $order) (then (return (local.get $order))))
  (local.set $linked (call $scratch (local.get $size)))
  (memory.init $catalogue (local.get $linked) ${field(Row.source)} (local.get $size))
  (loop $next
    (if (i32.eq (local.get $at) (local.get $size)) (then (return (i32.const 0))))
    (local.set $order (i32.sub
      (i32.load8_u (i32.add (local.get $source) (local.get $at)))
      (i32.load8_u (i32.add (local.get $linked) (local.get $at)))))
    (local.set $at (i32.add (local.get $at) (i32.const 1)))
    (br_if $next (i32.eqz (local.get $order))))
  (local.get $order))

(func $code.prepare (param $source i32) (param $size i32) (result i32)
  (local $low i32) (local $high i32) (local $middle i32) (local $order i32)
  (local.set $high (i32.const ${listings.length}))
  (loop $search
    (local.set $middle (i32.shr_u (i32.add (local.get $low) (local.get $high)) (i32.const 1)))
    (memory.init $catalogue
      (global.get $row) (i32.mul (local.get $middle) (i32.const ${ROW_BYTES})) (i32.const ${ROW_BYTES}))
    (local.set $order (call $compareWithRow (local.get $source) (local.get $size)))
    (if (i32.eqz (local.get $order))
      (then (return (i32.xor ${field(Row.payloadSize)} (select (i32.const 0) (i32.const -1) ${field(Row.entry)})))))
    (if (i32.lt_s (local.get $order) (i32.const 0))
      (then (local.set $high (local.get $middle)))
      (else (local.set $low (i32.add (local.get $middle) (i32.const 1)))))
    (br_if $search (i32.lt_u (local.get $low) (local.get $high))))
  (call $reportUnlinked (local.get $source) (local.get $size))
  (call $code.unwind)
  (i32.const 0))

(func $code.fetch (param $target i32)
  (memory.init $catalogue (local.get $target) ${field(Row.payload)} ${field(Row.payloadSize)}))

(func $code.link (param $module i32) (result i32) ${field(Row.entry)})

;; \`link\` never gives 0.
(func $code.interpret (param i32 i32 i32) (result i64) unreachable)

;; The table never changes, so there is nothing to forget.
(func $code.unlinkAll)

(func $code.unwind (global.set ${UNWINDING} (i32.const 1)))`;
