import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { brokenLinks } from "../docs/links.js";

const folder = mkdtempSync(join(tmpdir(), "kiln-package-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

// Without the variables of the npm that runs these tests, which would point back at the checkout.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  ),
  KILN_CACHE_DIR: join(folder, "cache"),
};
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository with the project's files as they are now, and nothing that is built or installed. */
function repository() {
  const copy = join(folder, "repository");
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(copy, file));
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=Kiln", "-c", "user.email=kiln@localhost", "commit", "--quiet", "-m", "Copy");
  return `git+${pathToFileURL(copy)}`;
}

function tarball() {
  run(".", "npm", "pack", "--pack-destination", folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

const CONTRACT = "@export\ndef double(n: float):\n    return n * 2\n";

const PROGRAM = `
import { createEngine, Decimal, type Receipt } from "kilnvm";
import * as chain from "kilnvm/chain";
import * as testing from "kilnvm/testing";

const engine = createEngine();
engine.deploy({ name: "con_double", code: ${JSON.stringify(CONTRACT)} });
const receipt: Receipt = engine.call({ contract: "con_double", function: "double", kwargs: { n: new Decimal("1.25") } });
// @ts-expect-error: only a receipt that succeeded has a result
receipt.result;
if (receipt.status === 0) console.log(String(receipt.result), Object.keys(chain).length > 0, Object.keys(testing).length > 0);
`;

const BROWSER_PROGRAM = `
import { createEngine } from "kilnvm/browser";

console.log((await createEngine()).deploy({ name: "con_double", code: ${JSON.stringify(CONTRACT)} }).status);
`;

describe.each([
  ["npm pack", tarball],
  ["a git URL", repository],
])("installed from %s", (name, source) => {
  const project = join(folder, `from ${name}`);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{"type":"module"}');
    writeFileSync(join(project, "double.py"), CONTRACT);
    run(project, "npm", "install", "--prefer-offline", "--no-audit", source());
  });

  const kiln = (...args) => run(project, join(project, "node_modules/.bin/kiln"), ...args);

  test("the command runs and compiles", () => {
    expect(JSON.parse(kiln("run", "double.py", "double", "n=21", "--json")).result).toBe("42");
    kiln("compile", "double.py", "--component", "-o", "out");
    expect(readdirSync(join(project, "out")).some((file) => file.endsWith(".wasm"))).toBe(true);
  });

  test("the library imports, with types", () => {
    writeFileSync(join(project, "main.ts"), PROGRAM);
    const types = ["--types", "node", "--typeRoots", resolve("node_modules/@types")];
    run(
      project,
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      ...types,
      "main.ts",
    );
    expect(run(project, process.execPath, "main.js")).toBe("2.5 true true\n");
  });

  test("every link in its manual leads somewhere", () => {
    expect(brokenLinks(join(project, "node_modules/kilnvm"))).toEqual([]);
  });

  test("the browser's entry point bundles, and the playground is written, with nothing else installed", () => {
    writeFileSync(join(project, "page.js"), BROWSER_PROGRAM);
    buildSync({ absWorkingDir: project, entryPoints: ["page.js"], outfile: "bundle.js", bundle: true, format: "esm" });
    expect(run(project, process.execPath, "bundle.js")).toBe("0\n");
    kiln("playground", "--output", "site");
    expect(readdirSync(join(project, "site")).sort()).toEqual(
      [...readdirSync("dist/playground"), "binaryen.js"].sort(),
    );
    expect(readdirSync(join(project, "node_modules"))).not.toContain("@codemirror");
  });

  test("it carries the runtime, and nothing that only development needs", () => {
    const files = readdirSync(join(project, "node_modules/kilnvm"), { recursive: true }).map(String);
    expect(files).toContain("dist/runtime-asm/runtime.wasm");
    expect(
      files.filter((file) =>
        /^(test|tools|dist\/(bench|tools))\b|checked|\.stamp$|^(?!examples\/).*(?<!\.d)\.ts$/.test(file),
      ),
    ).toEqual([]);
    expect(readdirSync(join(project, "node_modules"))).not.toContain("assemblyscript");
  });
});
