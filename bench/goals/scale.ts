// How time and memory follow the number of transfers, holders and contracts. Each trial has a process of its own.
import { fileURLToPath } from "node:url";
import type { Goal, SuiteOptions } from "../goal.js";
import { outputOf } from "../processes.js";
import type { TrialName, Trials } from "./trials.js";

const MOST_MIB = 300;

function trial<Name extends TrialName>(name: Name, size: number): ReturnType<Trials[Name]> {
  const program = fileURLToPath(new URL("./trials.js", import.meta.url));
  return JSON.parse(outputOf([process.execPath, program, name, String(size)])[0]);
}

const count = (size: number): string => size.toLocaleString("en-US");

export function scaleGoals({ quick, progress }: SuiteOptions): Goal[] {
  const [transfers, holders, contracts] = quick ? [100_000, 50_000, 100] : [5_000_000, 1_000_000, 5000];
  progress(`${count(transfers)} transfers`);
  const { early, late } = trial("residence", transfers);
  progress(`${count(holders)} holders`);
  const { few, many } = trial("holders", holders);
  progress(`${count(contracts)} contracts`);
  const { perCall, resident } = trial("contracts", contracts);
  return [
    {
      name: `resident memory after ${count(transfers)} transfers`,
      measured: late,
      unit: "MiB",
      goal: `flat, and under ${MOST_MIB}`,
      met: late < MOST_MIB && late < early * 1.1,
      detail: `${early.toFixed(0)} MiB after a tenth of them`,
    },
    {
      name: `a transfer among ${count(holders)} holders, to one among 10,000`,
      measured: many / few,
      unit: "times",
      goal: "at most 2",
      met: many <= 2 * few,
      detail: `${many.toFixed(1)} and ${few.toFixed(1)} µs`,
    },
    {
      name: `a call to each of ${count(contracts)} different contracts in turn`,
      measured: perCall,
      unit: "µs",
      detail: `${resident.toFixed(0)} MiB resident`,
    },
  ];
}
