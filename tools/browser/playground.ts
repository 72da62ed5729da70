// Bundles the playground into dist/playground, so that the package needs neither a bundler nor CodeMirror.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { Plugin } from "esbuild";
import { loadPlayground } from "../../author/index.js";

const TARGET = "dist/playground";
const PAGE = "author/playground/page";

/** The page is given the package's one copy of binaryen, which is 15 MB. */
const sharedBinaryen: Plugin = {
  name: "shared-binaryen",
  setup: (build) => build.onResolve({ filter: /^#binaryen$/ }, () => ({ path: "./binaryen.js", external: true })),
};

function licencesOf(inputs: readonly string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(["node_modules/binaryen", ...folders])]
    .filter((folder) => !folder.includes("(disabled)"))
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}\n`;
    });
  return notices.sort().join(`\n${"-".repeat(80)}\n\n`);
}

export async function bundlePlayground(): Promise<string[]> {
  const [{ build }, { POLICY }] = await Promise.all([import("esbuild"), loadPlayground()]);
  const examples = readdirSync("examples")
    .filter((name) => name.endsWith(".py"))
    .map((name) => `examples/${name}`);
  const sources = examples.map((path) => [basename(path, ".py"), readFileSync(path, "utf8").replaceAll("\r\n", "\n")]);
  rmSync(TARGET, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints: {
      page: `dist/${PAGE}/main.js`,
      worker: "dist/author/playground/worker/main.js",
      style: `${PAGE}/style.css`,
      icon: `${PAGE}/icon.svg`,
    },
    outdir: TARGET,
    bundle: true,
    format: "esm",
    minify: true,
    metafile: true,
    loader: { ".svg": "copy" },
    define: { EXAMPLE_SOURCES: JSON.stringify(Object.fromEntries(sources)) },
    plugins: [sharedBinaryen],
  });
  const inputs = Object.keys(metafile.inputs);
  writeFileSync(`${TARGET}/index.html`, readFileSync(`${PAGE}/index.html`, "utf8").replace("POLICY", POLICY));
  writeFileSync(`${TARGET}/licences.txt`, licencesOf(inputs));
  return [
    ...inputs,
    ...examples,
    ...[`${PAGE}/index.html`, "dist/author/playground/site.js", "dist/tools/browser/playground.js"],
    ...readdirSync(TARGET).map((name) => `${TARGET}/${name}`),
  ];
}
