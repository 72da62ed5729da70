import { existsSync } from "node:fs";
import { basename } from "node:path";
import { readText, UserError } from "../cli/index.js";
import { createEngine, MalformedStepError } from "../index.js";
import { type Script, WORKLOADS, workloadScript } from "./workloads/index.js";

/** Without a `mark`, every step is timed. */
function fileScript(path: string): Script {
  const text = readText(path);
  try {
    createEngine().executeLines(Buffer.from(text), {
      receipts() {},
      difference(line, description) {
        throw new UserError(`${path}, line ${line}: ${description}`);
      },
    });
  } catch (error) {
    throw error instanceof MalformedStepError ? new UserError(`${path}, ${error.message}`) : error;
  }
  const steps = text.split(/\r?\n/).filter((line) => line.trim());
  const mark = steps.findIndex((line) => /^\s*\{\s*"op"\s*:\s*"mark"\s*[,}]/.test(line));
  if (mark === steps.length - 1) throw new UserError(`${path} has no step to time`);
  return { name: basename(path, ".jsonl"), setup: steps.slice(0, Math.max(mark, 0)), calls: steps.slice(mark + 1) };
}

/** Files are read at once, so that a mistake shows before the long part. Workloads are made when their turn comes. */
export function scriptNamed(name: string, seed: number, scale: number): () => Script {
  if (Object.hasOwn(WORKLOADS, name)) return () => workloadScript(name, seed, scale);
  if (!existsSync(name))
    throw new UserError(`${name} is neither a file nor a workload (${Object.keys(WORKLOADS).join(", ")})`);
  const script = fileScript(name);
  return () => script;
}
