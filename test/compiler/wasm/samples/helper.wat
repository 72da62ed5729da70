(module
 (type $0 (func (param i64) (result i64)))
 (type $1 (func (param i64 i64) (result i64)))
 (type $2 (func))
 (type $3 (func (param i32 i64) (result i64)))
 (type $4 (func (param i32) (result i64)))
 (type $5 (func (param i32 i32) (result i64)))
 (import "runtime" "memory" (memory $0 0 32768))
 (import "contract" "base" (global $base i32))
 (import "runtime" "failTooDeep" (func $runtime.failTooDeep))
 (import "runtime" "native_ord" (func $runtime.native_ord (param i64) (result i64)))
 (import "runtime" "subtract" (func $runtime.subtract (param i64 i64) (result i64)))
 (import "runtime" "failOutOfGas" (func $runtime.failOutOfGas))
 (import "runtime" "iterate" (func $runtime.iterate (param i64) (result i64)))
 (import "runtime" "next" (func $runtime.next (param i64) (result i64)))
 (import "runtime" "multiply" (func $runtime.multiply (param i64 i64) (result i64)))
 (import "runtime" "add" (func $runtime.add (param i64 i64) (result i64)))
 (export "enter" (func $enter))
 (func $0_digit (param $0 i32) (param $1 i64) (result i64)
  (local $2 i64)
  (local $3 i64)
  (local $4 i32)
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
      (local.tee $3
       (i64.sub
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 5)
       )
      )
     )
     (drop
      (br_if $exhausted
       (i32.const 1048578)
       (i64.lt_s
        (local.get $3)
        (i64.const 0)
       )
      )
     )
    )
    (block $i1
     (block $i0
      (br_if $i0
       (i32.ne
        (i32.wrap_i64
         (local.get $1)
        )
        (i32.const 15)
       )
      )
      (br_if $i0
       (i64.ne
        (i64.load align=4
         (i32.wrap_i64
          (i64.shr_u
           (local.get $1)
           (i64.const 32)
          )
         )
        )
        (i64.const 1)
       )
      )
      (local.set $3
       (i64.load8_u
        (i32.load offset=8
         (i32.wrap_i64
          (i64.shr_u
           (local.get $1)
           (i64.const 32)
          )
         )
        )
       )
      )
      (br_if $i0
       (i64.lt_s
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 4)
       )
      )
      (i64.store offset=16
       (i32.const 0)
       (i64.sub
        (i64.load offset=16
         (i32.const 0)
        )
        (i64.const 4)
       )
      )
      (local.set $2
       (i64.shl
        (local.get $3)
        (i64.const 1)
       )
      )
      (br $i1)
     )
     (local.set $2
      (block (result i64)
       (i32.store
        (local.get $0)
        (i32.const 1048578)
       )
       (i32.store offset=24
        (i32.const 0)
        (local.get $0)
       )
       (call $runtime.native_ord
        (local.get $1)
       )
      )
     )
    )
    (block $i3
     (block $i2
      (br_if $i2
       (i32.and
        (i32.wrap_i64
         (local.get $2)
        )
        (i32.const 1)
       )
      )
      (local.set $3
       (i64.sub
        (local.get $2)
        (i64.const 96)
       )
      )
      (br_if $i2
       (i64.gt_s
        (local.get $3)
        (local.get $2)
       )
      )
      (local.set $2
       (local.get $3)
      )
      (br $i3)
     )
     (local.set $2
      (block (result i64)
       (i32.store
        (local.get $0)
        (i32.const 1048578)
       )
       (i32.store offset=24
        (i32.const 0)
        (local.get $0)
       )
       (call $runtime.subtract
        (local.get $2)
        (i64.const 96)
       )
      )
     )
    )
    (return
     (local.get $2)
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
 (func $1_parse (param $0 i32) (param $1 i64) (result i64)
  (local $2 i64)
  (local $3 i64)
  (local $4 i64)
  (local $5 i64)
  (local $6 i64)
  (local $7 i64)
  (local $8 i32)
  (local $9 i64)
  (local $10 i32)
  (local $11 i32)
  (local $12 i64)
  (local $13 i64)
  (local $14 i64)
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
        (i32.const 1048582)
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
       (i32.const 1048583)
       (i64.lt_s
        (local.tee $9
         (i64.sub
          (local.get $9)
          (i64.const 9)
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
       (i32.const 1048584)
      )
      (i32.store offset=24
       (i32.const 0)
       (local.get $0)
      )
      (local.set $7
       (call $runtime.iterate
        (local.get $1)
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
    (block $L1
     (loop $L2
      (block $F2_resume_7
       (block $F2_resume_6
        (block $F2_resume_5
         (block $F2_resume_1
          (block $F2_resume_0
           (br_if $F2_resume_0
            (i32.ne
             (i32.wrap_i64
              (local.get $4)
             )
             (i32.const 43)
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
           (block $i8
            (block $i4
             (block $i3
              (block $i1
               (loop $F2_fast
                (br_if $F2_resume_0
                 (i64.lt_s
                  (local.get $9)
                  (i64.const 31)
                 )
                )
                (local.set $8
                 (i32.wrap_i64
                  (i64.shr_u
                   (local.get $4)
                   (i64.const 32)
                  )
                 )
                )
                (br_if $i1
                 (i32.ne
                  (i32.load
                   (local.get $8)
                  )
                  (i32.const 15)
                 )
                )
                (local.set $10
                 (i32.wrap_i64
                  (i64.shr_u
                   (i64.load
                    (local.get $8)
                   )
                   (i64.const 32)
                  )
                 )
                )
                (local.set $11
                 (i32.load offset=8
                  (local.get $8)
                 )
                )
                (br_if $i1
                 (i32.ge_u
                  (local.get $11)
                  (i32.load
                   (local.get $10)
                  )
                 )
                )
                (br_if $i1
                 (i32.load offset=4
                  (local.get $10)
                 )
                )
                (i32.store offset=8
                 (local.get $8)
                 (i32.add
                  (local.get $11)
                  (i32.load offset=12
                   (local.get $8)
                  )
                 )
                )
                (local.set $5
                 (i64.add
                  (i64.shl
                   (i64.load8_u
                    (i32.add
                     (i32.load offset=8
                      (local.get $10)
                     )
                     (local.get $11)
                    )
                   )
                   (i64.const 37)
                  )
                  (i64.const 4398046511119)
                 )
                )
                (if
                 (i64.eq
                  (local.get $5)
                  (i64.const 13)
                 )
                 (then
                  (local.set $9
                   (i64.sub
                    (local.get $9)
                    (i64.const 8)
                   )
                  )
                  (br $L1)
                 )
                )
                (local.set $3
                 (local.get $5)
                )
                (br_if $i3
                 (i64.ge_u
                  (i64.add
                   (local.get $2)
                   (i64.const 922337203685477580)
                  )
                  (i64.const 1844674407370955160)
                 )
                )
                (local.set $5
                 (i64.mul
                  (local.get $2)
                  (i64.const 10)
                 )
                )
                (br_if $i4
                 (i32.gt_s
                  (local.get $0)
                  (i32.const 4198384)
                 )
                )
                (block $i5
                 (local.set $12
                  (i64.const 0)
                 )
                 (local.set $13
                  (local.get $3)
                 )
                 (block $i7
                  (block $i6
                   (local.set $7
                    (i64.load8_u
                     (i32.load offset=8
                      (i32.wrap_i64
                       (i64.shr_u
                        (local.get $13)
                        (i64.const 32)
                       )
                      )
                     )
                    )
                   )
                   (local.set $14
                    (i64.shl
                     (local.get $7)
                     (i64.const 1)
                    )
                   )
                   (local.set $7
                    (i64.sub
                     (local.get $14)
                     (i64.const 96)
                    )
                   )
                   (br_if $i7
                    (i64.gt_s
                     (local.get $7)
                     (local.get $14)
                    )
                   )
                   (local.set $14
                    (local.get $7)
                   )
                   (local.set $12
                    (i64.sub
                     (local.get $12)
                     (i64.const 9)
                    )
                   )
                   (local.set $13
                    (local.get $14)
                   )
                   (br $i5)
                   (unreachable)
                  )
                 )
                 (br $i4)
                )
                (local.set $9
                 (i64.sub
                  (local.get $9)
                  (i64.sub
                   (i64.const 0)
                   (local.get $12)
                  )
                 )
                )
                (local.set $6
                 (local.get $13)
                )
                (local.set $7
                 (i64.add
                  (local.get $5)
                  (local.get $6)
                 )
                )
                (br_if $i8
                 (i64.lt_s
                  (i64.and
                   (i64.xor
                    (local.get $7)
                    (local.get $5)
                   )
                   (i64.xor
                    (local.get $6)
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
                  (i64.const 22)
                 )
                )
                (block
                )
                (br $F2_fast)
                (unreachable)
               )
              )
              (local.set $9
               (i64.sub
                (local.get $9)
                (i64.const 5)
               )
              )
              (br $F2_resume_1)
             )
             (local.set $9
              (i64.sub
               (local.get $9)
               (i64.const 22)
              )
             )
             (br $F2_resume_5)
            )
            (local.set $9
             (i64.sub
              (local.get $9)
              (i64.const 22)
             )
            )
            (br $F2_resume_6)
           )
           (local.set $9
            (i64.sub
             (local.get $9)
             (i64.const 22)
            )
           )
           (br $F2_resume_7)
          )
          (block
           (drop
            (br_if $exhausted
             (i32.const 1048584)
             (i64.lt_s
              (local.tee $9
               (i64.sub
                (local.get $9)
                (i64.const 5)
               )
              )
              (i64.const 0)
             )
            )
           )
          )
         )
         (block $i10
          (block $i9
           (br_if $i9
            (i32.ne
             (i32.wrap_i64
              (local.get $4)
             )
             (i32.const 43)
            )
           )
           (local.set $8
            (i32.wrap_i64
             (i64.shr_u
              (local.get $4)
              (i64.const 32)
             )
            )
           )
           (br_if $i9
            (i32.ne
             (i32.load
              (local.get $8)
             )
             (i32.const 15)
            )
           )
           (local.set $10
            (i32.wrap_i64
             (i64.shr_u
              (i64.load
               (local.get $8)
              )
              (i64.const 32)
             )
            )
           )
           (local.set $11
            (i32.load offset=8
             (local.get $8)
            )
           )
           (br_if $i9
            (i32.ge_u
             (local.get $11)
             (i32.load
              (local.get $10)
             )
            )
           )
           (br_if $i9
            (i32.load offset=4
             (local.get $10)
            )
           )
           (br_if $i9
            (i64.lt_s
             (local.get $9)
             (i64.const 3)
            )
           )
           (local.set $9
            (i64.sub
             (local.get $9)
             (i64.const 3)
            )
           )
           (i32.store offset=8
            (local.get $8)
            (i32.add
             (local.get $11)
             (i32.load offset=12
              (local.get $8)
             )
            )
           )
           (local.set $5
            (i64.add
             (i64.shl
              (i64.load8_u
               (i32.add
                (i32.load offset=8
                 (local.get $10)
                )
                (local.get $11)
               )
              )
              (i64.const 37)
             )
             (i64.const 4398046511119)
            )
           )
           (br $i10)
          )
          (local.set $5
           (block (result i64)
            (i64.store offset=16
             (i32.const 0)
             (local.get $9)
            )
            (i32.store
             (local.get $0)
             (i32.const 1048584)
            )
            (i32.store offset=24
             (i32.const 0)
             (local.get $0)
            )
            (local.set $7
             (call $runtime.next
              (local.get $4)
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
         (br_if $L1
          (i64.eq
           (local.get $5)
           (i64.const 13)
          )
         )
         (block
          (drop
           (br_if $exhausted
            (i32.const 1048584)
            (i64.lt_s
             (local.tee $9
              (i64.sub
               (local.get $9)
               (i64.const 14)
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
        (block $i13
         (block $i12
          (br_if $i12
           (i32.and
            (i32.wrap_i64
             (local.get $2)
            )
            (i32.const 1)
           )
          )
          (br_if $i12
           (i64.ge_u
            (i64.add
             (local.get $2)
             (i64.const 922337203685477580)
            )
            (i64.const 1844674407370955160)
           )
          )
          (local.set $5
           (i64.mul
            (local.get $2)
            (i64.const 10)
           )
          )
          (br $i13)
         )
         (local.set $5
          (block (result i64)
           (i64.store offset=16
            (i32.const 0)
            (local.get $9)
           )
           (i32.store
            (local.get $0)
            (i32.const 1048585)
           )
           (i32.store offset=24
            (i32.const 0)
            (local.get $0)
           )
           (local.set $7
            (call $runtime.multiply
             (local.get $2)
             (i64.const 20)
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
       (block $i18
        (block $i14
         (br_if $i14
          (i32.gt_s
           (local.get $0)
           (i32.const 4198384)
          )
         )
         (block $i15
          (local.set $12
           (i64.const 0)
          )
          (local.set $13
           (local.get $3)
          )
          (block $i17
           (block $i16
            (br_if $i16
             (i32.ne
              (i32.wrap_i64
               (local.get $13)
              )
              (i32.const 15)
             )
            )
            (br_if $i16
             (i64.ne
              (i64.load align=4
               (i32.wrap_i64
                (i64.shr_u
                 (local.get $13)
                 (i64.const 32)
                )
               )
              )
              (i64.const 1)
             )
            )
            (local.set $7
             (i64.load8_u
              (i32.load offset=8
               (i32.wrap_i64
                (i64.shr_u
                 (local.get $13)
                 (i64.const 32)
                )
               )
              )
             )
            )
            (local.set $14
             (i64.shl
              (local.get $7)
              (i64.const 1)
             )
            )
            (local.set $7
             (i64.sub
              (local.get $14)
              (i64.const 96)
             )
            )
            (br_if $i17
             (i64.gt_s
              (local.get $7)
              (local.get $14)
             )
            )
            (local.set $14
             (local.get $7)
            )
            (local.set $12
             (i64.sub
              (local.get $12)
              (i64.const 9)
             )
            )
            (local.set $13
             (local.get $14)
            )
            (br $i15)
            (unreachable)
           )
          )
          (br $i14)
         )
         (br_if $i14
          (i64.lt_s
           (local.get $9)
           (i64.const 9)
          )
         )
         (local.set $9
          (i64.sub
           (local.get $9)
           (i64.add
            (i64.sub
             (i64.const 0)
             (local.get $12)
            )
            (i64.const 0)
           )
          )
         )
         (local.set $6
          (local.get $13)
         )
         (br $i18)
        )
        (local.set $6
         (block (result i64)
          (i64.store offset=16
           (i32.const 0)
           (local.get $9)
          )
          (i32.store
           (local.get $0)
           (i32.const 1048585)
          )
          (local.set $7
           (call $0_digit
            (i32.add
             (local.get $0)
             (i32.const 2056)
            )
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
      (block $i20
       (block $i19
        (br_if $i19
         (i32.and
          (i32.wrap_i64
           (local.get $5)
          )
          (i32.const 1)
         )
        )
        (br_if $i19
         (i32.and
          (i32.wrap_i64
           (local.get $6)
          )
          (i32.const 1)
         )
        )
        (local.set $7
         (i64.add
          (local.get $5)
          (local.get $6)
         )
        )
        (br_if $i19
         (i64.lt_s
          (i64.and
           (i64.xor
            (local.get $7)
            (local.get $5)
           )
           (i64.xor
            (local.get $6)
            (local.get $7)
           )
          )
          (i64.const 0)
         )
        )
        (local.set $2
         (local.get $7)
        )
        (br $i20)
       )
       (local.set $2
        (block (result i64)
         (i64.store offset=16
          (i32.const 0)
          (local.get $9)
         )
         (i32.store
          (local.get $0)
          (i32.const 1048585)
         )
         (i32.store offset=24
          (i32.const 0)
          (local.get $0)
         )
         (local.set $7
          (call $runtime.add
           (local.get $5)
           (local.get $6)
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
      (br $L2)
     )
    )
    (block
     (drop
      (br_if $exhausted
       (i32.const 1048586)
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
       (i32.const 1048582)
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
    (call $0_digit
     (local.get $1)
     (i64.load offset=8
      (local.get $1)
     )
    )
   )
   (else
    (if (result i64)
     (i32.lt_u
      (local.get $0)
      (i32.const 2)
     )
     (then
      (call $1_parse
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
 )
)
