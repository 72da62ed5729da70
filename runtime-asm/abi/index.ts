export * from "./builds.js";
export * from "./journal.js";
export * from "./layout.js";
export * from "./natives.js";
export * from "./pairing.js";
export * from "./reserved.js";
