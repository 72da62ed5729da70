// The file's name is the import module's. Keys are UTF-8; values are encoded text.

/** Gives the size of the stored text, or -1. Copies it to `target` only if it fits. */
export declare function read(key: usize, keySize: i32, target: usize, capacity: i32): i32;

/** As `read`, for the first key with the prefix that is greater than `after`. */
export declare function scan(
  prefix: usize,
  prefixSize: i32,
  after: usize,
  afterSize: i32,
  target: usize,
  capacity: i32,
): i32;

/** Called only once a transaction has succeeded. A size of -1 deletes. */
export declare function write(key: usize, keySize: i32, text: usize, textSize: i32): void;

/** Follows the last of a transaction's writes, if it has any. */
export declare function commit(): void;
