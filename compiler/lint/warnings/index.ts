import type { Module } from "../../syntax/index.js";
import type { Report } from "../report.js";
import { checkFloatTypes } from "./float-types.js";
import { checkHiddenParameters } from "./hidden-parameters.js";
import { checkIntegerDivision } from "./integer-division.js";
import { checkLostChanges } from "./lost-changes.js";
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
