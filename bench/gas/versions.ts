import { FEATURES, type Feature, VERSIONS } from "../../gas/index.js";

const SECTION = /^## Versions\n.*?(?=^## )/ms;

function versionPart({ version, bytecodeVersion, gasSchedule, features }: (typeof VERSIONS)[number]): string {
  const rows = (Object.keys(features) as Feature[]).map((name) => {
    const { change, without } = FEATURES[name];
    return `| \`${name}\` | ${change} | ${without?.replace(/^./, (first) => first.toUpperCase()) ?? ""} |`;
  });
  const table = ["| Feature | Change | Open without it |", "|---|---|---|", ...rows].join("\n");
  const names = `Named \`${bytecodeVersion}\` and \`${gasSchedule}\`.`;
  return `### Rules ${version}\n\n${names}${rows.length > 0 ? ` It differs from the last in these:\n\n${table}` : ""}\n\n`;
}

/** The text of docs/rules.md, with its list of versions as gas/rules.ts has them. */
export const withVersions = (page: string): string =>
  page.replace(SECTION, () => `## Versions\n\n${VERSIONS.map(versionPart).join("")}`);
