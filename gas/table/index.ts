import type { Rules } from "../rules.js";
import { collections } from "./collections.js";
import { execution } from "./execution.js";
import { format } from "./format.js";
import { library } from "./library.js";
import { loading } from "./loading.js";
import { numbers } from "./numbers.js";
import type { TableSection } from "./rows.js";
import { state } from "./state.js";
import { text } from "./text.js";
import { zk } from "./zk.js";

/** One gas is meant to buy about one nanosecond. */
export const GAS_PER_CHI = 1000;
export const BASE_CHI = 5;
export const DEFAULT_CHI = 1_000_000;

export const sections: Readonly<Record<string, TableSection>> = {
  execution,
  state,
  numbers,
  collections,
  text,
  format,
  library,
  loading,
  zk,
};

/** Whether the rules have a section of the table, or a native of one. */
export const isIn = (rules: Rules, { feature }: Pick<TableSection, "feature">): boolean =>
  !feature || rules.has(feature);

/** The gas of every price by its name. One that belongs to a feature which the rules lack is 0. */
export function pricesOf(rules: Rules): Record<string, number> {
  const rows = Object.values(sections).flatMap(({ prices }) => Object.entries(prices));
  return Object.fromEntries(rows.map(([name, [gas, , feature]]) => [name, !feature || rules.has(feature) ? gas : 0]));
}
