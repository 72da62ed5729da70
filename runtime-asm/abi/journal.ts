export const Access = { read: 0, write: 1, event: 2 } as const;

/**
 * The journal starts with a count of accesses, which the host sets to 0 once it has read them. The first `capacity` of
 * them each have a note of five words: the `Access`, the address and size of the key, and those of the encoded value.
 * An event has no key, and a size of -1 stands for no value. The texts last until the next step.
 */
export const Journal = { notes: 4, noteBytes: 20, capacity: 512 } as const;
