// The host compiles contracts, and runs their code when it is an interpreter.

/**
 * Compiles the source in a stored `__source__` text, or the `submission` contract if the size is 0. Gives the size of
 * its image, or if the compiler refuses it, the bitwise complement of the size of the reason, in UTF-8.
 */
export declare function prepare(source: usize, size: i32): i32;

/** Copies the image or the reason that `prepare` measured. */
export declare function fetch(target: usize): void;

/** Links the prepared code to its constants. Gives the index of its `enter` in the table, or 0 to have it interpreted. */
export declare function link(module: usize): u32;

export declare function interpret(module: usize, routine: i32, frame: usize): i64;

/** Tells the host that every linked module is gone. */
export declare function unlinkAll(): void;

/** Never returns: the host unwinds the stack. The step's output is ready. */
export declare function unwind(): void;
