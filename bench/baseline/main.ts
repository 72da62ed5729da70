// Runs a workload's script in plain JavaScript, and prints an engine's receipts less their costs.
import { readFileSync, writeFileSync } from "node:fs";
import { receiptOf, state } from "./contracts.js";

let out = "";
for (const line of readFileSync(process.argv[2], "utf8").split("\n")) {
  if (!line) continue;
  const step = JSON.parse(line);
  if (step.op === "set") state.set(step.key, JSON.stringify(step.value));
  if (step.op === "deploy") state.set(`${step.name}.balances:sys`, '{"__fixed__":"1E+9"}');
  out += `${step.op === "call" ? receiptOf(step) : '{"status":0}'}\n`;
  if (out.length > 65_536) {
    writeFileSync(1, out);
    out = "";
  }
}
writeFileSync(1, out);
