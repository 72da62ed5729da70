// Most runs need none of these, and importing them would take as long as starting the rest of the engine.
import { createRequire } from "node:module";
import type * as portable from "./portable-libraries.js";

const require = createRequire(import.meta.url);

export const loadBTree: typeof portable.loadBTree = () => require("sorted-btree").default;
export const loadNacl: typeof portable.loadNacl = () => require("tweetnacl");
export const loadMcl: typeof portable.loadMcl = () => require("mcl-wasm/dist/mcl_c.js");
