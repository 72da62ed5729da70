export { formatFailure, lineOf, printable, type SourceOf, summaryOf } from "./traceback.js";
