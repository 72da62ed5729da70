export { toAscii, writeJson } from "../../vm/index.js";
