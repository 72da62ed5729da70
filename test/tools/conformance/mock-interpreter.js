// Stands in for the interpreter: Kiln itself, except that `upper` gives lower case and there is no `keccak256_text`.
import { createInterface } from "node:readline";
import { createEngine } from "#dist/index.js";

const engine = createEngine({ mode: "interpreter" });
const ABSENT = { status: 1, error: "AttributeError", message: "module has no attribute 'keccak256_text'" };

for await (const step of createInterface({ input: process.stdin })) {
  const lacks = JSON.parse(step).function === "keccak";
  console.log(lacks ? JSON.stringify(ABSENT) : engine.execute(step.replaceAll(".upper()", ".lower()")));
}
