export * from "./ast.js";
export { findContextErrors } from "./context.js";
export { ParseError, quote } from "./error.js";
export { MAX_INTEGER_DIGITS } from "./literals.js";
export { parse } from "./parser.js";
export { allParameters, forEachChild, walk } from "./walk.js";
