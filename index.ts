export * from "./portable.js";
export { createEngine, type EngineOptions } from "./vm/platform/index.js";
