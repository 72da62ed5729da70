// What the compiler made of one source, as a file:
//
//     SHA-256 of the file's name and the rest | the image's size, in 4 bytes | the image | the Wasm
//
// A refusal has all ones for the size, and then its reason in UTF-8. Such a file only saves time, so one that is
// damaged counts as missing, and a disk that is full or read-only changes nothing else.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Artefact } from "../../compiler/index.js";
import type { Refusal } from "../code/backend.js";

const CHECKSUM_BYTES = 32;
const REFUSED = 0xffff_ffff;

const checksum = (name: string, body: Uint8Array): Buffer => createHash("sha256").update(name).update(body).digest();

/** UTF-8 is the quicker to hash, but would give all lone surrogates one spelling. */
export function digestOf(source: string): string {
  const encoding = /\p{Surrogate}/u.test(source) ? "utf16le" : "utf8";
  return createHash("sha256").update(encoding).update(source, encoding).digest("hex");
}

export function unlessDiskFails<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error && "code" in error) return undefined;
    throw error;
  }
}

/** `name` stands for the source and the compiler, so that no other file can pass for this one. */
export function readCodeFile(path: string, name: string): Artefact | Refusal | undefined {
  const file = unlessDiskFails(() => readFileSync(path));
  if (!file) return undefined;
  const body = file.subarray(CHECKSUM_BYTES);
  if (!checksum(name, body).equals(file.subarray(0, CHECKSUM_BYTES))) return undefined;
  const imageSize = body.readUInt32LE();
  if (imageSize === REFUSED) return { refusal: body.toString("utf8", 4) };
  return { image: new Uint8Array(body.subarray(4, 4 + imageSize)), wasm: body.subarray(4 + imageSize) };
}

/** Whether the file could be written. A reader sees all of it or none. */
export function writeCodeFile(path: string, name: string, outcome: Artefact | Refusal): boolean {
  const parts = "refusal" in outcome ? [Buffer.from(outcome.refusal)] : [outcome.image, outcome.wasm];
  const body = Buffer.concat([Buffer.alloc(4), ...parts]);
  body.writeUInt32LE("refusal" in outcome ? REFUSED : outcome.image.length);
  const temporary = `${path}.${crypto.randomUUID()}`;
  const isWritten = unlessDiskFails(() => {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, Buffer.concat([checksum(name, body), body]), { mode: 0o600 });
    renameSync(temporary, path);
    return true;
  });
  if (!isWritten) unlessDiskFails(() => rmSync(temporary, { force: true }));
  return isWritten ?? false;
}
