// What the runtime exports beside the operations and natives of the gas table.
import { startArena } from "./core";
import { fillSingles } from "./text/units";

export { seedHashes } from "./core";
export { reserveInput, runFields, runLines, runStep } from "./execution/steps";
export { previewValue } from "./format/preview";
export { decimalAdd, decimalDivide, decimalMultiply, decimalSubtract } from "./number/decimal";

export { keepJournal } from "./state/journal";

startArena();
fillSingles();
