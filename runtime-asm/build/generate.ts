import {
  BASE_CHI,
  DEFAULT_CHI,
  DOUBLING_BYTES,
  FEATURES,
  type Feature,
  GAS_PER_CHI,
  isIn,
  operations,
  pricesOf,
  type Rules,
} from "../../gas/index.js";
import * as abi from "../abi/index.js";

/** Where an exported AssemblyScript function lives, relative to the generated folder. */
export type Locate = (name: string) => string;

const MEMBER_COLUMNS = abi.attributeNames.length;
const TYPE_MEMBER = 0x8000;
const PARAMETER_COLUMNS = Math.max(...abi.natives.map(({ parameters }) => parameters.length));

type Natives = readonly abi.Native[];

const constants = (name: string, entries: Iterable<readonly [string, number | boolean]>, type = "i32"): string =>
  `export namespace ${name} {\n${[...entries]
    .map(([key, value]) => `  export const ${key}: ${type} = ${value};\n`)
    .join("")}}\n`;

const enumeration = (name: string, members: Readonly<Record<string, number>>): string =>
  `export const enum ${name} { ${Object.entries(members)
    .map(([key, value]) => `${key} = ${value}`)
    .join(", ")} }\n`;

const nameTable = (name: string, names: readonly string[]): string =>
  `export const ${name}: StaticArray<string> = ${JSON.stringify(names)};\n`;

function prices(rules: Rules): [string, number][] {
  return Object.entries(pricesOf(rules)).map(([name, gas]) => {
    if (!Number.isInteger(gas * 64)) throw new Error(`The price ${name} is not a multiple of 1/64 gas`);
    return [name, gas * 64];
  });
}

function tables(rules: Rules): string {
  const features = (Object.keys(FEATURES) as Feature[]).map((name) => [name, rules.has(name)] as const);
  const kinds = Object.keys(abi.KIND_NAMES) as abi.KindName[];
  return [
    enumeration("Kind", abi.Kind),
    enumeration("Fault", Object.fromEntries(abi.ERROR_NAMES.map((name, index) => [name, index]))),
    enumeration("Environment", abi.Environment),
    enumeration("PoolTag", abi.PoolTag),
    enumeration("StepOutcome", abi.StepOutcome),
    constants("FunctionFlag", Object.entries(abi.FunctionFlag)),
    constants("Address", Object.entries(abi.Address), "usize"),
    constants("Offset", Object.entries(abi.Offset), "usize"),
    enumeration("Access", abi.Access),
    constants("Journal", Object.entries(abi.Journal)),
    constants("Size", Object.entries(abi.Size), "usize"),
    constants("Capacity", Object.entries(abi.Capacity)),
    constants("Limit", Object.entries(abi.Limit)),
    constants("Feature", features, "bool"),
    constants("Price", prices(rules), "i64"),
    constants("Chi", Object.entries({ gas: GAS_PER_CHI, base: BASE_CHI, standard: DEFAULT_CHI }), "i64"),
    `export const KIND_COUNT: i32 = ${kinds.length};\n`,
    `export const FRAME_BYTES: usize = ${abi.FRAME_BYTES};\n`,
    `export const FRAMES_END: usize = ${abi.FRAMES_END};\n`,
    `export const BATCH_BYTES: usize = ${abi.BATCH_BYTES};\n`,
    `export const HASH_MULTIPLIER: u64 = ${abi.HASH_MULTIPLIER};\n`,
    `export const SINGLE_SHIFT: i32 = ${abi.SINGLE_SHIFT};\n`,
    `export const PLACES_MASK: usize = ${abi.PLACES_MASK};\n`,
    `export const SITE_LINE_BITS: i32 = ${abi.SITE_LINE_BITS};\n`,
    `export const DOUBLING_BYTES: StaticArray<u32> = [${DOUBLING_BYTES}];\n`,
    enumeration(
      "Mcl",
      Object.fromEntries(abi.PAIRING_CALLS.map((name, index) => [name.replace(/^mclBn_?/, ""), index])),
    ),
    enumeration("CallField", abi.CallField),
    nameTable("KIND_NAMES", Object.values(abi.KIND_NAMES)),
    nameTable("ERROR_NAMES", abi.ERROR_NAMES),
    nameTable("ENVIRONMENT_NAMES", Object.keys(abi.Environment)),
    nameTable("RESERVED_NAMES", [...abi.STANDARD_MODULES].sort()),
  ].join("");
}

function imports(names: Iterable<string>, locate: Locate): string {
  return [...new Set(names)].map((name) => `import { ${name} } from "${locate(name)}";\n`).join("");
}

/** Rows by kind and columns by attribute: 0, a native's number plus one, or `TYPE_MEMBER` with a kind. */
function memberTable(natives: Natives): number[] {
  const cells = new Array<number>(Object.keys(abi.Kind).length * MEMBER_COLUMNS).fill(0);
  const cell = (owner: abi.KindName, name: string): number =>
    abi.Kind[owner] * MEMBER_COLUMNS + abi.attributeNumber(name);
  for (const { id, owners, name, form, signature } of natives) {
    for (const owner of owners) {
      const at = cell(owner, form === "constructor" ? "()" : name);
      if (cells[at]) throw new Error(`The gas table declares ${signature} twice`);
      cells[at] = id + 1;
    }
  }
  for (const [library, name, type] of abi.LIBRARY_TYPES) cells[cell(library, name)] = TYPE_MEMBER | abi.Kind[type];
  return cells;
}

/** Eight bytes for each native, as `NativeShape` reads them. */
function shapeTable(natives: Natives): number[] {
  const forms: abi.Native["form"][] = ["function", "constructor", "static", "method", "attribute"];
  return natives.flatMap(({ form, parameters, positionalOnly, positional, rest, keywordRest }) => {
    const required = parameters.reduce((mask, { optional }, index) => (optional ? mask : mask | (1 << index)), 0);
    return [
      ...[forms.indexOf(form), parameters.length, positionalOnly, positional],
      ...[required & 0xff, required >> 8, Number(rest), Number(keywordRest)],
    ];
  });
}

function nativeDispatch(locate: Locate, natives: Natives): string {
  const wrappers = natives.map(({ symbol, arity, gas, implementation }) => {
    const names = Array.from({ length: arity }, (_, index) => `a${index}`);
    const parameters = names.map((name) => `${name}: i64`).join(", ");
    return `export function ${symbol}(${parameters}): i64 { chargeGas(${gas}); return ${implementation}(${names}); }\n`;
  });
  const thunks = natives.map(({ symbol, arity }) => {
    const loads = Array.from({ length: arity }, (_, index) => `load<i64>(slots, ${index * 8})`);
    return `  (slots: usize): i64 => ${symbol}(${loads}),\n`;
  });
  const parameterNames = natives.flatMap(({ parameters }) =>
    Array.from({ length: PARAMETER_COLUMNS }, (_, index) => parameters[index]?.name ?? ""),
  );
  return [
    imports(["chargeGas", ...natives.map(({ implementation }) => implementation)], locate),
    ...wrappers,
    `export const NATIVE_THUNKS: StaticArray<(slots: usize) => i64> = [\n${thunks.join("")}];\n`,
    `export const NATIVE_SHAPES: usize = memory.data<u8>([${shapeTable(natives)}]);\n`,
    `export const MEMBERS: usize = memory.data<u16>([${memberTable(natives)}]);\n`,
    `export const NATIVE_ATTRIBUTES: usize = memory.data<u16>([${natives.map(({ name }) => abi.attributeNumber(name))}]);\n`,
    `export const MEMBER_COLUMNS: i32 = ${MEMBER_COLUMNS};\n`,
    `export const PARAMETER_COLUMNS: i32 = ${PARAMETER_COLUMNS};\n`,
    `export const TYPE_MEMBER: i32 = ${TYPE_MEMBER};\n`,
    nameTable(
      "NATIVE_NAMES",
      natives.map(({ name }) => name),
    ),
    nameTable("NATIVE_PARAMETERS", parameterNames),
  ].join("");
}

function entry(locate: Locate, natives: Natives, { version }: Rules): string {
  return [
    // The failures go first. AssemblyScript compiles a callee at its first call, and if that is in an inlined function,
    // it cannot inline the same function into anything that the callee reaches.
    ...["failOutOfGas", "failTooDeep", ...Object.keys(operations)].map(
      (name) => `export { ${name} } from "${locate(name)}";\n`,
    ),
    `export { ${natives.map(({ symbol }) => symbol).join(", ")} } from "./natives";\n`,
    `export * from "../exports";\n`,
    `export function rulesVersion(): i32 { return ${version}; }\n`,
  ].join("");
}

/** The AssemblyScript that follows from the gas table, the ABI and a version of the rules, by file name. */
export function generate(locate: Locate, rules: Rules): Record<string, string> {
  const natives = abi.natives.filter((native) => isIn(rules, native));
  const misplaced = natives.find(({ id }, index) => id !== index);
  if (misplaced) throw new Error(`The gas table has ${misplaced.signature} after a native of newer rules`);
  return {
    "tables.ts": tables(rules),
    "natives.ts": nativeDispatch(locate, natives),
    "entry.ts": entry(locate, natives, rules),
  };
}
