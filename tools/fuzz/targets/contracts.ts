// The contracts that tools/conformance compares with Python: mostly well typed, and broad in the language.
import { expressionScript, programScript } from "../../conformance/generate/index.js";
import type { Random } from "../random.js";
import type { Script } from "../script.js";

const CHI = 1000;

export const contractsScript = (random: Random): Script =>
  (random.oneIn(2) ? expressionScript(random, 30) : programScript(random, 6)).map((step) =>
    JSON.stringify(step.op === "call" ? { ...step, chi: CHI } : step),
  );
