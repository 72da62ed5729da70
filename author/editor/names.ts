import { KIND_NAMES, type KindName, LIBRARY_TYPES, type Native } from "../../runtime-asm/abi/index.js";

/** A type or a library as a contract writes it, such as `datetime.timedelta`. */
export function writtenName(kind: KindName): string {
  const [library, attribute] = LIBRARY_TYPES.find(([, , type]) => type === kind) ?? [];
  if (library) return `${KIND_NAMES[library]}.${attribute}`;
  return kind === "None" ? "None" : KIND_NAMES[kind];
}

/** A call pays its row's price, and then the prices of the work that it does. */
export const priceOf = ({ form, gas }: Native): string =>
  form === "attribute" ? `${gas} gas` : `${gas} gas a call, beside its work`;
