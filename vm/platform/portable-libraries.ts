// `#libraries` is this file everywhere but in Node, where it is libraries.ts.
import sortedBtree from "sorted-btree";
import nacl from "tweetnacl";

export const loadBTree = (): typeof sortedBtree.default => sortedBtree.default;
export const loadNacl = (): typeof nacl => nacl;
