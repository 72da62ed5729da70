// `#libraries` is this file everywhere but in Node, where it is libraries.ts.
import mclLoader from "mcl-wasm/dist/mcl_c.js";
import sortedBtree from "sorted-btree";
import nacl from "tweetnacl";

export const loadBTree = (): typeof sortedBtree.default => sortedBtree.default;
export const loadNacl = (): typeof nacl => nacl;
export const loadMcl = (): typeof mclLoader => mclLoader;
