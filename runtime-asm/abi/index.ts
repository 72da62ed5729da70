export * from "./layout.js";
export * from "./natives.js";
