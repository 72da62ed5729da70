import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The README and the manual of the checkout or package in a folder. */
export function pagesIn(folder) {
  const docs = readdirSync(join(folder, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.map((name) => `docs/${name}`)].map((path) => ({
    path,
    text: readFileSync(join(folder, path), "utf8"),
  }));
}

const anchorsOf = (file) =>
  [
    ...readFileSync(file, "utf8")
      .replace(/```.*?```/gs, "")
      .matchAll(/^#+ (.*)/gm),
  ].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** The links to a file, or to a heading, that is not in the folder. */
export function brokenLinks(folder) {
  return pagesIn(folder).flatMap(({ path, text }) =>
    [...text.replace(/```.*?```|`[^`\n]*`/gs, "").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, target, anchor]) => {
        const file = join(folder, target ? join(dirname(path), target) : path);
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${path}: ${link}`),
  );
}
