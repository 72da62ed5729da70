import type { TableSection } from "./rows.js";

export const format: TableSection = {
  natives: [],
  prices: {},
};
