export { type Json, JsonError, naturalOf, parseJson } from "../../vm/index.js";
