import { Limit } from "../../runtime-asm/abi/index.js";

/** No encoding and no line ending makes a file longer than this of a source that may be deployed. */
export const MOST_FILE_BYTES = 8 * Limit.sourceBytes + 4;

const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** Why a source of this many bytes cannot be deployed, if it cannot. */
export const sizeFault = (bytes: number): string | undefined =>
  bytes > Limit.sourceBytes
    ? `The source has ${grouped(bytes)} bytes, and a contract may have ${grouped(Limit.sourceBytes)}; split it into several`
    : undefined;

export const sourceSizeFault = (source: string): string | undefined =>
  sizeFault(new TextEncoder().encode(source).length);
