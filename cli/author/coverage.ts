import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  COVERAGE_FOLDER,
  type FileCoverage,
  loadCoverage,
  printableLine,
  quietly,
  readSmall,
} from "../../author/index.js";
import { attempt, ExitCode, UserError } from "../errors.js";
import { columns } from "./columns.js";
import { contractsIn, contractsUnder } from "./folders.js";
import { writeFile } from "./generated.js";

interface CoverageOptions {
  readonly include?: readonly string[];
  readonly lcov: string;
  readonly failUnder?: string;
  readonly json?: boolean;
}

const { gather, coverageOf, hitsOf, toLcov } = loadCoverage();
const MOST_PLACES = 12;

/** Gives the command's exit code. With `--json` its output goes to standard error, to leave ours to the report. */
async function runCounting([program, ...words]: readonly string[], folder: string, json?: boolean): Promise<number> {
  const env = { ...process.env, [COVERAGE_FOLDER]: folder };
  const child = spawn(program, words, { env, stdio: ["inherit", json ? 2 : "inherit", "inherit"] });
  // A terminal interrupts the command as well. Either way the report and the folder's removal follow its end.
  process.on("SIGINT", () => child.kill("SIGINT")).on("SIGTERM", () => child.kill("SIGTERM"));
  try {
    const [code, signal]: [number | null, NodeJS.Signals] = (await once(child, "exit")) as never;
    return code ?? 128 + constants.signals[signal];
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UserError(
      printableLine(`Cannot run ${program}: ${code === "ENOENT" ? "there is no such program" : message}`),
    );
  }
}

/** The lines that never ran, as ranges, then the lines that ran but left a branch untaken. */
function missedIn({ lines, branches }: FileCoverage): string {
  const ranges: number[][] = [];
  lines.forEach(({ line, count }, index) => {
    if (count > 0) return;
    if (lines[index - 1]?.count === 0) ranges.at(-1)![1] = line;
    else ranges.push([line]);
  });
  const ran = new Set(lines.filter(({ count }) => count > 0).map(({ line }) => line));
  const untaken = branches.filter(({ line, count }) => count === 0 && ran.has(line));
  const places = [
    ...ranges.map((range) => range.join("-")),
    ...new Set(untaken.map(({ at: [line], outcome }) => `${line} never ${outcome === "item" ? "entered" : outcome}`)),
  ];
  const more = places.length > MOST_PLACES ? [`${places.length - MOST_PLACES} more`] : [];
  return [...places.slice(0, MOST_PLACES), ...more].join(", ");
}

const PARTS = ["lines", "branches", "functions"] as const;
type Totals = Record<(typeof PARTS)[number], { readonly hit: number; readonly all: number }>;

function totalsOf(files: readonly FileCoverage[]): Totals {
  const total = (part: (typeof PARTS)[number]): Totals["lines"] => {
    const counts = files.flatMap((file): FileCoverage["lines"] => file[part]);
    return { hit: hitsOf(counts), all: counts.length };
  };
  return { lines: total("lines"), branches: total("branches"), functions: total("functions") };
}

/** It is rounded down, so that only full coverage reads as 100%. */
const percentOf = ({ hit, all }: Totals["lines"]): string => `${(Math.floor((1000 * hit) / all) / 10).toFixed(1)}%`;

function formatCoverage(files: readonly FileCoverage[]): string {
  const cells = (totals: Totals): string[] =>
    PARTS.map((part) => totals[part]).map((total) =>
      total.all === 0 ? "-" : `${total.hit}/${total.all} ${percentOf(total).padStart(6)}`,
    );
  const rows = files.map((file) => [printableLine(file.path), ...cells(totalsOf([file])), missedIn(file)]);
  return columns(
    [["contract", ...PARTS, "missed"], ...rows, ["all", ...cells(totalsOf(files))]],
    (at) => at > 0 && at < 4,
  );
}

function leastOf(text = "0"): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= 100) return Number(text);
  throw new UserError(`--fail-under takes a percentage from 0 to 100, not ${JSON.stringify(text)}`);
}

function readCoverage(folder: string, paths: readonly string[], { include, lcov }: CoverageOptions): FileCoverage[] {
  const texts = paths.map((path) => [resolve(path), quietly(() => readSmall(path)) ?? ""] as const);
  const { files, hasRun } = gather(folder, new Map(texts));
  if (!hasRun) return [];
  const isWithin = (root: string, path: string): boolean => !/^\.\.([\\/]|$)/.test(relative(root, path));
  const included = files.filter(
    ({ path }) => include?.some((root) => isAbsolute(path) && isWithin(root, path)) ?? true,
  );
  const reports = included.map(({ path, probes, source }) => {
    // Tools that read LCOV need a file to show.
    const file = source === undefined ? path : join(dirname(lcov), ".sources", path);
    if (source !== undefined) writeFile(file, source);
    return coverageOf(isWithin(".", file) ? relative(".", file) : resolve(file), probes);
  });
  return reports.sort((first, second) => (first.path < second.path ? -1 : 1));
}

export async function coverage(command: readonly string[], options: CoverageOptions): Promise<void> {
  const { include, lcov, json } = options;
  const least = leastOf(options.failUnder);
  const paths =
    include?.flatMap((path) => contractsUnder(path) ?? [path]) ?? attempt("read this folder", () => contractsIn("."));
  // A report that cannot be written is found out before the suite runs, and an old one is not taken for this run's.
  writeFile(lcov, "");
  const folder = mkdtempSync(join(tmpdir(), "kiln-coverage-"));
  try {
    process.exitCode = await runCounting(command, folder, json);
    const files = readCoverage(folder, paths, options);
    if (files.length === 0) {
      const remedy = "Coverage counts what runs in kilnvm/testing, the Python package and `kiln replay`";
      throw new UserError(
        `No contract ran${include ? " from the included files" : ""}. ${remedy}`,
        process.exitCode || ExitCode.failure,
      );
    }
    writeFile(lcov, toLcov(files));
    const totals = totalsOf(files);
    console.log(
      json ? JSON.stringify({ ...totals, files, lcov }) : `\n${formatCoverage(files)}\n\nThe LCOV is in ${lcov}`,
    );
    for (const part of ["lines", "branches"] as const) {
      if (100 * totals[part].hit >= least * totals[part].all) continue;
      console.error(`${percentOf(totals[part])} of the ${part} are covered, which is under ${least}%`);
      process.exitCode ||= ExitCode.failure;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
