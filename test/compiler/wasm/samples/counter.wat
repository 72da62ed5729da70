(module
 (type $0 (func (param i64 i64) (result i64)))
 (type $1 (func (param i64) (result i64)))
 (type $2 (func))
 (type $3 (func (param i64) (result i32)))
 (type $4 (func (param i64)))
 (type $5 (func (param i32 i64) (result i64)))
 (type $6 (func (param i32) (result i64)))
 (type $7 (func (param i32 i32) (result i64)))
 (import "runtime" "memory" (memory $0 0 32768))
 (import "contract" "base" (global $base i32))
 (import "runtime" "failTooDeep" (func $runtime.failTooDeep))
 (import "runtime" "native_ctx_caller" (func $runtime.native_ctx_caller (param i64) (result i64)))
 (import "crypto" "native_crypto_key_is_valid" (func $crypto.native_crypto_key_is_valid (param i64) (result i64)))
 (import "runtime" "isTrue" (func $runtime.isTrue (param i64) (result i32)))
 (import "runtime" "failAssertion" (func $runtime.failAssertion (param i64)))
 (import "storage" "native_Variable_ForeignVariable_get" (func $storage.native_Variable_ForeignVariable_get (param i64) (result i64)))
 (import "runtime" "multiply" (func $runtime.multiply (param i64 i64) (result i64)))
 (import "decimal" "multiply" (func $decimal.multiply (param i64 i64) (result i64)))
 (import "runtime" "add" (func $runtime.add (param i64 i64) (result i64)))
 (import "storage" "native_Variable_ForeignVariable_set" (func $storage.native_Variable_ForeignVariable_set (param i64 i64) (result i64)))
 (import "runtime" "failOutOfGas" (func $runtime.failOutOfGas))
 (export "enter" (func $enter))
 (func $0_add (param $0 i32) (param $1 i64) (result i64)
  (local $2 i64)
  (local $3 i64)
  (local $4 i64)
  (local $5 i32)
  (i32.store
   (local.get $0)
   (block $exhausted (result i32)
    (if
     (i32.gt_s
      (local.get $0)
      (i32.const 4200440)
     )
     (then
      (if
       (i32.eq
        (local.get $0)
        (i32.const 5242880)
       )
       (then
        (return
         (i64.const 0)
        )
       )
      )
      (block
       (i32.store
        (local.get $0)
        (i32.const 1048581)
       )
       (i32.store offset=24
        (i32.const 0)
        (local.get $0)
       )
       (call $runtime.failTooDeep)
       (unreachable)
      )
     )
    )
    (block
     (i64.store offset=16
      (i32.const 0)
      (local.tee $4
       (i64.sub
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 7)
       )
      )
     )
     (drop
      (br_if $exhausted
       (i32.const 1048582)
       (i64.lt_s
        (local.get $4)
        (i64.const 0)
       )
      )
     )
    )
    (block $L0
     (local.set $2
      (block (result i64)
       (i32.store
        (local.get $0)
        (i32.const 1048582)
       )
       (i32.store offset=24
        (i32.const 0)
        (local.get $0)
       )
       (call $runtime.native_ctx_caller
        (i64.const 85)
       )
      )
     )
     (local.set $2
      (call $crypto.native_crypto_key_is_valid
       (local.get $2)
      )
     )
     (br_if $L0
      (call $runtime.isTrue
       (local.get $2)
      )
     )
     (call $runtime.failAssertion
      (i64.load offset=64
       (global.get $base)
      )
     )
     (unreachable)
    )
    (block
     (i64.store offset=16
      (i32.const 0)
      (local.tee $4
       (i64.sub
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 11)
       )
      )
     )
     (drop
      (br_if $exhausted
       (i32.const 1048583)
       (i64.lt_s
        (local.get $4)
        (i64.const 0)
       )
      )
     )
    )
    (local.set $2
     (block (result i64)
      (i32.store
       (local.get $0)
       (i32.const 1048583)
      )
      (i32.store offset=24
       (i32.const 0)
       (local.get $0)
      )
      (call $storage.native_Variable_ForeignVariable_get
       (i64.load offset=96
        (global.get $base)
       )
      )
     )
    )
    (local.set $3
     (if (result i64)
      (i32.eq
       (i32.wrap_i64
        (local.get $1)
       )
       (i32.const 7)
      )
      (then
       (call $decimal.multiply
        (local.get $1)
        (i64.load offset=104
         (global.get $base)
        )
       )
      )
      (else
       (call $runtime.multiply
        (local.get $1)
        (i64.load offset=104
         (global.get $base)
        )
       )
      )
     )
    )
    (local.set $2
     (call $runtime.add
      (local.get $2)
      (local.get $3)
     )
    )
    (local.set $2
     (call $storage.native_Variable_ForeignVariable_set
      (i64.load offset=96
       (global.get $base)
      )
      (local.get $2)
     )
    )
    (return
     (i64.const 11)
    )
   )
  )
  (i32.store offset=24
   (i32.const 0)
   (local.get $0)
  )
  (call $runtime.failOutOfGas)
  (unreachable)
 )
 (func $module (param $0 i32) (result i64)
  (local $1 i64)
  (local $2 i32)
  (i32.store
   (local.get $0)
   (block $exhausted (result i32)
    (if
     (i32.gt_s
      (local.get $0)
      (i32.const 4200440)
     )
     (then
      (if
       (i32.eq
        (local.get $0)
        (i32.const 5242880)
       )
       (then
        (return
         (i64.const 0)
        )
       )
      )
      (block
       (i32.store
        (local.get $0)
        (i32.const 1048577)
       )
       (i32.store offset=24
        (i32.const 0)
        (local.get $0)
       )
       (call $runtime.failTooDeep)
       (unreachable)
      )
     )
    )
    (block
     (i64.store offset=16
      (i32.const 0)
      (local.tee $1
       (i64.sub
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 1)
       )
      )
     )
     (drop
      (br_if $exhausted
       (i32.const 1048581)
       (i64.lt_s
        (local.get $1)
        (i64.const 0)
       )
      )
     )
    )
    (return
     (i64.const 11)
    )
   )
  )
  (i32.store offset=24
   (i32.const 0)
   (local.get $0)
  )
  (call $runtime.failOutOfGas)
  (unreachable)
 )
 (func $enter (param $0 i32) (param $1 i32) (result i64)
  (if (result i64)
   (i32.lt_u
    (local.get $0)
    (i32.const 1)
   )
   (then
    (call $0_add
     (local.get $1)
     (i64.load offset=8
      (local.get $1)
     )
    )
   )
   (else
    (call $module
     (local.get $1)
    )
   )
  )
 )
)
