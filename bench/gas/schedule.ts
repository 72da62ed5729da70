import {
  ALL_RULES,
  type Feature,
  GAS_SCHEDULE,
  instructionGas,
  operations,
  sections,
  type TableSection,
} from "../../gas/index.js";

const amount = (gas: number): string => gas.toLocaleString("en-US", { maximumFractionDigits: 6 });
const code = (text: string): string => `\`${text}\``;
const firstWith = (feature: Feature): number => ALL_RULES.find((rules) => rules.has(feature))!.version;

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [];
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const rule = headings.map((heading) => (heading === "Gas" ? "---:" : "---"));
  return [[headings, rule, ...rows].map(line).join("\n")];
}

function sectionPart([name, { natives, prices, feature: added }]: [string, TableSection]): string[] {
  return [
    `## ${name[0].toUpperCase()}${name.slice(1)}`,
    ...(added ? [`From rules ${firstWith(added)}.`] : []),
    ...table(
      ["Price", "Gas", "For each"],
      Object.entries(prices).map(([price, [gas, unit, feature]]) => [
        code(price),
        amount(gas),
        feature ? `${unit} (from rules ${firstWith(feature)})` : unit,
      ]),
    ),
    ...table(
      ["Function, method or attribute", "Gas"],
      natives.map(([signature, gas]) => [code(signature), amount(gas)]),
    ),
  ];
}

const INTRODUCTION = `# Gas schedule

Every price of the schedule \`${GAS_SCHEDULE}\`. \`npm run gas:update\` generates this page from \`gas/table/\`, and [gas.md](gas.md) explains it. A \`?\` in a signature marks an optional parameter.`;

/** The text of docs/gas-schedule.md. */
export function renderSchedule(): string {
  const parts = [
    INTRODUCTION,
    "## Bytecode",
    ...table(
      ["Instruction", "Gas"],
      Object.entries(instructionGas).map(([name, gas]) => [code(name), amount(gas)]),
    ),
    ...table(
      ["Operation", "Gas"],
      Object.entries(operations).map(([name, { gas }]) => [code(name), amount(gas)]),
    ),
    ...Object.entries(sections).flatMap(sectionPart),
  ];
  return `${parts.join("\n\n")}\n`;
}
