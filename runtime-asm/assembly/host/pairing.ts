// mcl, the library for the BN254 curve. It has a memory of its own, which `Pointer`s address. Beside the first two,
// these are its exports as they stand, so a host only passes the calls on. Results go to the first argument.

export type Pointer = u32;

/** Loads the library unless it is loaded. Gives true if it was not: its memory is then new. */
export declare function open(): bool;

/** Copies bytes from the runtime's memory to the library's. */
export declare function send(target: Pointer, source: usize, size: i32): void;

export declare function malloc(size: i32): Pointer;
/** Gives 0 on success. */
export declare function mclBn_init(curve: i32, build: i32): i32;

/** Each reads a little-endian number, and gives 0 unless it is below the modulus. */
export declare function mclBnFr_deserialize(result: Pointer, bytes: Pointer, size: i32): i32;
export declare function mclBnFp_deserialize(result: Pointer, bytes: Pointer, size: i32): i32;

export declare function mclBnFp_setInt32(result: Pointer, value: i32): void;
export declare function mclBnFp_neg(result: Pointer, x: Pointer): void;
export declare function mclBnFp_add(result: Pointer, x: Pointer, y: Pointer): void;
export declare function mclBnFp_mul(result: Pointer, x: Pointer, y: Pointer): void;
export declare function mclBnFp_isZero(x: Pointer): bool;
/** Whether x is the larger of x and -x. */
export declare function mclBnFp_isNegative(x: Pointer): bool;
export declare function mclBnFp2_add(result: Pointer, x: Pointer, y: Pointer): void;
export declare function mclBnFp2_mul(result: Pointer, x: Pointer, y: Pointer): void;

/** Each gives 0 if there is a root. */
export declare function mclBnFp_squareRoot(result: Pointer, x: Pointer): i32;
export declare function mclBnFp2_squareRoot(result: Pointer, x: Pointer): i32;

export declare function mclBnG1_clear(result: Pointer): void;
export declare function mclBnG1_isZero(point: Pointer): bool;
export declare function mclBnG1_neg(result: Pointer, point: Pointer): void;
export declare function mclBnG1_normalize(result: Pointer, point: Pointer): void;
export declare function mclBnG1_add(result: Pointer, first: Pointer, second: Pointer): void;
/** The sum of each point times its scalar. */
export declare function mclBnG1_mulVec(result: Pointer, points: Pointer, scalars: Pointer, count: i32): void;

export declare function mclBnG2_clear(result: Pointer): void;
export declare function mclBnG2_isZero(point: Pointer): bool;
export declare function mclBnG2_isEqual(first: Pointer, second: Pointer): bool;
export declare function mclBnG2_neg(result: Pointer, point: Pointer): void;
export declare function mclBnG2_normalize(result: Pointer, point: Pointer): void;
export declare function mclBnG2_dbl(result: Pointer, point: Pointer): void;
export declare function mclBnG2_add(result: Pointer, first: Pointer, second: Pointer): void;

export declare function mclBnGT_setInt32(result: Pointer, value: i32): void;
export declare function mclBnGT_isOne(x: Pointer): bool;
export declare function mclBnGT_mul(result: Pointer, x: Pointer, y: Pointer): void;
/** The product of the Miller loops of each point of G1 with its point of G2. */
export declare function mclBn_millerLoopVec(result: Pointer, firsts: Pointer, seconds: Pointer, count: i32): void;
export declare function mclBn_finalExp(result: Pointer, x: Pointer): void;
