import { createHash } from "node:crypto";

/** Runs a file of cases, and hashes its receipts. Those of `lint` steps are left out, as no chain depends on them. */
export function digestOfCases(engine, script) {
  const pieces = [];
  const differences = [];
  engine.executeLines(script, {
    receipts: (lines) => pieces.push(Buffer.from(lines)),
    difference: (line, description) => differences.push(`line ${line}: ${description}`),
  });
  const receipts = Buffer.concat(pieces).toString().trimEnd().split("\n");
  const binding = receipts.filter((receipt) => !/^\{"status":\d,"diagnostics":/.test(receipt));
  const digest = createHash("sha256").update(binding.join("\n")).digest("hex");
  return { digest, receipts: receipts.length, differences };
}
