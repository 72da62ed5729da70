import type { Module } from "../../syntax/index.js";
import type { Meanings } from "../meanings/index.js";
import type { Report } from "../report.js";
import { checkCalls } from "./calls.js";
import { checkDroppedResults } from "./dropped-results.js";
import { checkEvents } from "./events.js";
import { checkFixedChecks } from "./fixed-checks.js";
import { checkFloatTypes } from "./float-types.js";
import { checkHiddenParameters } from "./hidden-parameters.js";
import { checkIntegerDivision } from "./integer-division.js";
import { checkLostChanges } from "./lost-changes.js";
import { checkMembers } from "./members.js";
import { checkOperations } from "./operations.js";
import { checkPassingChanges } from "./passing-changes.js";
import { checkSignerAuthorization } from "./signer.js";
import { checkUndefinedNames } from "./undefined-names.js";
import { checkUnseededRandom } from "./unseeded-random.js";

const RULES = [
  checkUndefinedNames,
  checkLostChanges,
  checkFloatTypes,
  checkIntegerDivision,
  checkUnseededRandom,
  checkSignerAuthorization,
  checkHiddenParameters,
];

export function checkPitfalls(module: Module, report: Report): void {
  for (const rule of RULES) rule(module, report);
}

const MISTAKES = [
  checkFixedChecks,
  checkPassingChanges,
  checkDroppedResults,
  checkMembers,
  checkOperations,
  checkCalls,
  checkEvents,
];

/** These need to know what every name means, so they are only for a module without errors. */
export function checkMistakes(meanings: Meanings, report: Report): void {
  for (const rule of MISTAKES) rule(meanings, report);
}
