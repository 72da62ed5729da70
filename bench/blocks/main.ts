import { benchBlocks, PARTS } from "./index.js";

const names = process.argv.slice(2);
if (names.every((name): name is keyof typeof PARTS => Object.hasOwn(PARTS, name))) {
  await benchBlocks(names.length > 0 ? names : undefined);
} else {
  console.error(`usage: node dist/bench/blocks/main.js [${Object.keys(PARTS).join(" | ")}]...`);
  process.exitCode = 2;
}
