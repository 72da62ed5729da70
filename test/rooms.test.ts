import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** What each folder builds on. It may also import whatever those may. */
const BUILDS_ON = {
  gas: [],
  "runtime-asm": ["gas"],
  compiler: ["runtime-asm"],
  vm: ["compiler"],
  component: ["vm"],
  chain: ["vm"],
  node: ["chain"],
  author: ["node"],
  cli: ["component", "node", "author"],
  bench: ["cli", "index.js"],
  tools: ["cli", "index.js"],
  "index.js": ["vm"],
};

/** Beside a folder's own index.ts, these keep heavy or platform-bound code from loading until it is needed. */
const SIDE_DOORS = [
  ...["runtime-asm/abi", "compiler/source", "vm/platform", "vm/browser", "vm/interpreter"],
  ...["chain/store", "chain/changes", "chain/files", "node/client", "node/history", "author/profile"],
];

const roomOf = (path) => path.split("/")[0];
const allowedIn = (room) => BUILDS_ON[room].flatMap((other) => [other, ...allowedIn(other)]);

function importsUnder(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`.replaceAll("\\", "/"));
  return files
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      Array.from(
        readFileSync(file, "utf8").matchAll(/(?:from|import|import\(|require\()\s*"(\.[^"]*)"/g),
        ([, name]) => ({
          file,
          target: posix.join(posix.dirname(file), name),
        }),
      ),
    );
}

const rooms = Object.keys(BUILDS_ON).filter((room) => room !== "index.js");
const crossings = rooms.flatMap(importsUnder).filter(({ file, target }) => roomOf(file) !== roomOf(target));

test("a folder imports only those that it builds on", () => {
  expect(crossings.length).toBeGreaterThan(100);
  expect(crossings.filter(({ file, target }) => !allowedIn(roomOf(file)).includes(roomOf(target)))).toEqual([]);
});

test("a folder is imported through an index.ts", () => {
  const doors = ["index.js", ...[...rooms, ...SIDE_DOORS].map((folder) => `${folder}/index.js`)];
  expect(crossings.filter(({ target }) => !doors.includes(target))).toEqual([]);
});

test("the runtime's core imports no other part of it", () => {
  const imports = importsUnder("runtime-asm/assembly/core");
  expect(imports.length).toBeGreaterThan(10);
  expect(imports.filter(({ target }) => !/\/core\/|\/generated\/tables$/.test(target))).toEqual([]);
});

test("only vm/platform needs Node", () => {
  const files = new Set(["gas", "vm"].flatMap(importsUnder).map(({ file }) => file));
  const bound = [...files].filter((file) => readFileSync(file, "utf8").includes('from "node:'));
  expect(bound.filter((file) => !file.startsWith("vm/platform/"))).toEqual([]);
});
