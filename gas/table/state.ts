import type { TableSection } from "./rows.js";

export const state: TableSection = {
  natives: [],
  prices: {},
};
