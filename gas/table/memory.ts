const MIB = 1024 * 1024;

/**
 * A subscript costs 3 gas, and takes from 1 to 150 ns by which of the processor's caches holds the item. No price can
 * tell which, but a transaction can only reach memory that it has allocated. So each time that its allocation passes
 * one of these sizes, every later gas counts twice as much as before.
 */
export const DOUBLING_BYTES: readonly number[] = [0.75 * MIB, 2 * MIB, 4 * MIB, 6 * MIB];
