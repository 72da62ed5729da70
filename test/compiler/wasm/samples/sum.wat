(module
 (type $0 (func (param i64 i64) (result i64)))
 (type $1 (func))
 (type $2 (func (param i64 i64 i64) (result i64)))
 (type $3 (func (param i64) (result i32)))
 (type $4 (func (param i32 i64) (result i64)))
 (type $5 (func (param i32) (result i64)))
 (type $6 (func (param i32 i32) (result i64)))
 (import "runtime" "memory" (memory $0 0 32768))
 (import "contract" "base" (global $base i32))
 (import "runtime" "failTooDeep" (func $runtime.failTooDeep))
 (import "runtime" "rangeCount" (func $runtime.rangeCount (param i64 i64 i64) (result i64)))
 (import "runtime" "add" (func $runtime.add (param i64 i64) (result i64)))
 (import "runtime" "modulo" (func $runtime.modulo (param i64 i64) (result i64)))
 (import "runtime" "isTrue" (func $runtime.isTrue (param i64) (result i32)))
 (import "runtime" "addInPlace" (func $runtime.addInPlace (param i64 i64) (result i64)))
 (import "runtime" "failOutOfGas" (func $runtime.failOutOfGas))
 (export "enter" (func $enter))
 (func $0_total (param $0 i32) (param $1 i64) (result i64)
  (local $2 i64)
  (local $3 i64)
  (local $4 i64)
  (local $5 i64)
  (local $6 i64)
  (local $7 i64)
  (local $8 i32)
  (local $9 i64)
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
        (i32.const 1048578)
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
    (local.set $9
     (i64.load offset=16
      (i32.const 0)
     )
    )
    (block
     (drop
      (br_if $exhausted
       (i32.const 1048579)
       (i64.lt_s
        (local.tee $9
         (i64.sub
          (local.get $9)
          (i64.const 10)
         )
        )
        (i64.const 0)
       )
      )
     )
    )
    (local.set $2
     (i64.const 0)
    )
    (local.set $4
     (block (result i64)
      (i64.store offset=16
       (i32.const 0)
       (local.get $9)
      )
      (i32.store
       (local.get $0)
       (i32.const 1048580)
      )
      (i32.store offset=24
       (i32.const 0)
       (local.get $0)
      )
      (local.set $7
       (call $runtime.rangeCount
        (i64.const 0)
        (local.get $1)
        (i64.const 2)
       )
      )
      (local.set $9
       (i64.load offset=16
        (i32.const 0)
       )
      )
      (local.get $7)
     )
    )
    (local.set $5
     (i64.const 0)
    )
    (block $L1
     (loop $L2
      (block $L4
       (block $F2_resume_9
        (block $F2_resume_6
         (block $F2_resume_4
          (block $F2_resume_0
           (br_if $F2_resume_0
            (i32.and
             (i32.wrap_i64
              (local.get $5)
             )
             (i32.const 1)
            )
           )
           (br_if $F2_resume_0
            (i32.and
             (i32.wrap_i64
              (local.get $2)
             )
             (i32.const 1)
            )
           )
           (block $i4
            (block $i2
             (block $i1
              (loop $F2_fast
               (br_if $F2_resume_0
                (i64.lt_s
                 (local.get $9)
                 (i64.const 16)
                )
               )
               (if
                (i64.eqz
                 (local.get $4)
                )
                (then
                 (local.set $9
                  (i64.sub
                   (local.get $9)
                   (i64.const 2)
                  )
                 )
                 (br $L1)
                )
               )
               (local.set $4
                (i64.sub
                 (local.get $4)
                 (i64.const 2)
                )
               )
               (local.set $3
                (local.get $5)
               )
               (local.set $7
                (i64.add
                 (local.get $5)
                 (i64.const 2)
                )
               )
               (br_if $i1
                (i64.lt_s
                 (local.get $7)
                 (local.get $5)
                )
               )
               (local.set $5
                (local.get $7)
               )
               (block $i0_4
                (br_if $i2
                 (i32.and
                  (i32.wrap_i64
                   (local.get $3)
                  )
                  (i32.const 1)
                 )
                )
                (local.set $6
                 (i64.and
                  (local.get $3)
                  (i64.const 3)
                 )
                )
                (if
                 (i32.eqz
                  (i64.ne
                   (local.get $6)
                   (i64.const 0)
                  )
                 )
                 (then
                  (br $i0_4)
                 )
                )
                (local.set $7
                 (i64.add
                  (local.get $2)
                  (local.get $3)
                 )
                )
                (br_if $i4
                 (i64.lt_s
                  (i64.and
                   (i64.xor
                    (local.get $7)
                    (local.get $2)
                   )
                   (i64.xor
                    (local.get $3)
                    (local.get $7)
                   )
                  )
                  (i64.const 0)
                 )
                )
                (local.set $2
                 (local.get $7)
                )
                (local.set $9
                 (i64.sub
                  (local.get $9)
                  (i64.const 2)
                 )
                )
                (br $i0_4)
               )
               (local.set $9
                (i64.sub
                 (local.get $9)
                 (i64.const 14)
                )
               )
               (block
                (br_if $L2
                 (i32.and
                  (i32.wrap_i64
                   (local.get $2)
                  )
                  (i32.const 1)
                 )
                )
               )
               (br $F2_fast)
               (unreachable)
              )
             )
             (local.set $9
              (i64.sub
               (local.get $9)
               (i64.const 13)
              )
             )
             (br $F2_resume_4)
            )
            (local.set $9
             (i64.sub
              (local.get $9)
              (i64.const 13)
             )
            )
            (br $F2_resume_6)
           )
           (local.set $9
            (i64.sub
             (local.get $9)
             (i64.const 15)
            )
           )
           (br $F2_resume_9)
          )
          (block
           (drop
            (br_if $exhausted
             (i32.const 1048580)
             (i64.lt_s
              (local.tee $9
               (i64.sub
                (local.get $9)
                (i64.const 2)
               )
              )
              (i64.const 0)
             )
            )
           )
          )
          (br_if $L1
           (i64.eqz
            (local.get $4)
           )
          )
          (local.set $4
           (i64.sub
            (local.get $4)
            (i64.const 2)
           )
          )
          (block
           (drop
            (br_if $exhausted
             (i32.const 1048580)
             (i64.lt_s
              (local.tee $9
               (i64.sub
                (local.get $9)
                (i64.const 11)
               )
              )
              (i64.const 0)
             )
            )
           )
          )
          (local.set $3
           (local.get $5)
          )
         )
         (block $i6
          (block $i5
           (br_if $i5
            (i32.and
             (i32.wrap_i64
              (local.get $5)
             )
             (i32.const 1)
            )
           )
           (local.set $7
            (i64.add
             (local.get $5)
             (i64.const 2)
            )
           )
           (br_if $i5
            (i64.lt_s
             (local.get $7)
             (local.get $5)
            )
           )
           (local.set $5
            (local.get $7)
           )
           (br $i6)
          )
          (local.set $5
           (block (result i64)
            (i64.store offset=16
             (i32.const 0)
             (local.get $9)
            )
            (i32.store
             (local.get $0)
             (i32.const 1048580)
            )
            (i32.store offset=24
             (i32.const 0)
             (local.get $0)
            )
            (local.set $7
             (call $runtime.add
              (local.get $5)
              (i64.const 2)
             )
            )
            (local.set $9
             (i64.load offset=16
              (i32.const 0)
             )
            )
            (local.get $7)
           )
          )
         )
        )
        (block $i8
         (block $i7
          (br_if $i7
           (i32.and
            (i32.wrap_i64
             (local.get $3)
            )
            (i32.const 1)
           )
          )
          (local.set $6
           (i64.and
            (local.get $3)
            (i64.const 3)
           )
          )
          (br $i8)
         )
         (local.set $6
          (block (result i64)
           (i64.store offset=16
            (i32.const 0)
            (local.get $9)
           )
           (i32.store
            (local.get $0)
            (i32.const 1048581)
           )
           (i32.store offset=24
            (i32.const 0)
            (local.get $0)
           )
           (local.set $7
            (call $runtime.modulo
             (local.get $3)
             (i64.const 4)
            )
           )
           (local.set $9
            (i64.load offset=16
             (i32.const 0)
            )
           )
           (local.get $7)
          )
         )
        )
        (block $i10
         (block $i9
          (br_if $i9
           (i32.and
            (i32.wrap_i64
             (local.get $6)
            )
            (i32.const 1)
           )
          )
          (br_if $L4
           (i32.eqz
            (i64.ne
             (local.get $6)
             (i64.const 0)
            )
           )
          )
          (br $i10)
         )
         (br_if $L4
          (i32.eqz
           (block (result i32)
            (i64.store offset=16
             (i32.const 0)
             (local.get $9)
            )
            (i32.store
             (local.get $0)
             (i32.const 1048581)
            )
            (i32.store offset=24
             (i32.const 0)
             (local.get $0)
            )
            (local.set $8
             (call $runtime.isTrue
              (local.get $6)
             )
            )
            (local.set $9
             (i64.load offset=16
              (i32.const 0)
             )
            )
            (local.get $8)
           )
          )
         )
        )
        (block
         (drop
          (br_if $exhausted
           (i32.const 1048582)
           (i64.lt_s
            (local.tee $9
             (i64.sub
              (local.get $9)
              (i64.const 2)
             )
            )
            (i64.const 0)
           )
          )
         )
        )
       )
       (block $i12
        (block $i11
         (br_if $i11
          (i32.and
           (i32.wrap_i64
            (local.get $2)
           )
           (i32.const 1)
          )
         )
         (br_if $i11
          (i32.and
           (i32.wrap_i64
            (local.get $3)
           )
           (i32.const 1)
          )
         )
         (local.set $7
          (i64.add
           (local.get $2)
           (local.get $3)
          )
         )
         (br_if $i11
          (i64.lt_s
           (i64.and
            (i64.xor
             (local.get $7)
             (local.get $2)
            )
            (i64.xor
             (local.get $3)
             (local.get $7)
            )
           )
           (i64.const 0)
          )
         )
         (local.set $2
          (local.get $7)
         )
         (br $i12)
        )
        (local.set $2
         (block (result i64)
          (i64.store offset=16
           (i32.const 0)
           (local.get $9)
          )
          (i32.store
           (local.get $0)
           (i32.const 1048582)
          )
          (i32.store offset=24
           (i32.const 0)
           (local.get $0)
          )
          (local.set $7
           (call $runtime.addInPlace
            (local.get $2)
            (local.get $3)
           )
          )
          (local.set $9
           (i64.load offset=16
            (i32.const 0)
           )
          )
          (local.get $7)
         )
        )
       )
      )
      (block
       (drop
        (br_if $exhausted
         (i32.const 1048582)
         (i64.lt_s
          (local.tee $9
           (i64.sub
            (local.get $9)
            (i64.const 1)
           )
          )
          (i64.const 0)
         )
        )
       )
      )
      (br $L2)
     )
    )
    (block
     (drop
      (br_if $exhausted
       (i32.const 1048583)
       (i64.lt_s
        (local.tee $9
         (i64.sub
          (local.get $9)
          (i64.const 1)
         )
        )
        (i64.const 0)
       )
      )
     )
    )
    (i64.store offset=16
     (i32.const 0)
     (local.get $9)
    )
    (return
     (local.get $2)
    )
   )
  )
  (i64.store offset=16
   (i32.const 0)
   (local.get $9)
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
       (i32.const 1048578)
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
    (call $0_total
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
