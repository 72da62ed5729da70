export * from "./portable.js";
export { createEngine, type EngineOptions } from "./vm/browser/index.js";
