import { Engine } from "../engine.js";
import { type EngineOptions, engineParts } from "./parts.js";

export { type EngineOptions, engineParts } from "./parts.js";
export { verify } from "./sodium.js";

export const createEngine = (options?: EngineOptions): Engine => new Engine(engineParts(options));
