import type { TableSection } from "./rows.js";

export const collections: TableSection = {
  natives: [],
  prices: {},
};
