import type { TableSection } from "./rows.js";

export const numbers: TableSection = {
  natives: [],
  prices: {},
};
