import type { TableSection } from "./rows.js";

export const library: TableSection = {
  natives: [],
  prices: {},
};
