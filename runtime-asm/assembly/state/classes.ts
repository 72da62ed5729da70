import { Builder, Kind, typeValue } from "../core";
import { writeRepr } from "../format/repr";

/** The class of a kind's values, which in Xian is not always the one that a contract knows by its name. */
export function writeClass(out: Builder, kind: Kind): void {
  if (kind <= Kind.BigInt) out.literal("<class 'int'>");
  else if (kind == Kind.Bytes) out.literal("<class 'bytes'>");
  else if (kind == Kind.ByteArray) out.literal("<class 'bytearray'>");
  else writeRepr(out, typeValue(kind));
}
