import { collections } from "./collections.js";
import { execution } from "./execution.js";
import { format } from "./format.js";
import { library } from "./library.js";
import { numbers } from "./numbers.js";
import type { TableSection } from "./rows.js";
import { state } from "./state.js";
import { text } from "./text.js";

export const GAS_SCHEDULE = "kiln-gas-1";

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
};
