import type { TableSection } from "./rows.js";

export const loading: TableSection = { natives: [], prices: {} };
