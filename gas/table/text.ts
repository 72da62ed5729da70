import type { TableSection } from "./rows.js";

export const text: TableSection = {
  natives: [],
  prices: {},
};
