// The last step of the build: what a browser needs beside the compiled sources. Paths are from the project's root.
import { writeBinaryen, writeRuntimes } from "./modules.js";
import { bundlePlayground } from "./playground.js";
import { unlessFresh } from "./stamp.js";

const MODULES = "dist/vm/browser";

await unlessFresh(`${MODULES}/binaryen.stamp`, () => writeBinaryen(`${MODULES}/binaryen.mjs`));
await unlessFresh(`${MODULES}/runtimes.stamp`, () => writeRuntimes(`${MODULES}/runtimes.mjs`));
await unlessFresh("dist/playground.stamp", bundlePlayground);
