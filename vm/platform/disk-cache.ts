// Compiled contracts on disk. A file is a SHA-256 of its name and the rest, the image's size in four bytes, the image
// and the Wasm. The cache only saves time: one that is damaged, full or read-only changes nothing else.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { Artefact } from "../../compiler/index.js";
import type { Compile } from "../code/wasm.js";

const CHECKSUM_BYTES = 32;
/** Files go in 256 folders, so that keeping to the bound takes one short listing. */
const MOST_FOLDER_BYTES = 2 * 1024 * 1024;
const BLOCK_BYTES = 4096;

export const defaultCacheDirectory = (): string =>
  process.env.KILN_CACHE_DIR || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "kiln");

const checksum = (name: string, body: Uint8Array): Buffer => createHash("sha256").update(name).update(body).digest();

function readArtefact(path: string, name: string): Artefact | undefined {
  const file = readFileSync(path);
  const body = file.subarray(CHECKSUM_BYTES);
  if (!checksum(name, body).equals(file.subarray(0, CHECKSUM_BYTES))) return undefined;
  const imageEnd = 4 + body.readUInt32LE();
  return { image: Uint8Array.from(body.subarray(4, imageEnd)), wasm: body.subarray(imageEnd) };
}

function evictOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => ({ path: join(folder, name), ...statSync(join(folder, name)) }));
  let total = 0;
  for (const { path, size } of files.sort((first, second) => second.mtimeMs - first.mtimeMs)) {
    total += Math.max(size, BLOCK_BYTES);
    if (total > MOST_FOLDER_BYTES) rmSync(path, { force: true });
  }
}

function writeArtefact(path: string, name: string, { image, wasm }: Artefact): void {
  const body = Buffer.concat([Buffer.alloc(4), image, wasm]);
  body.writeUInt32LE(image.length);
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  evictOldest(dirname(path));
  const temporary = `${path}.${crypto.randomUUID()}`;
  writeFileSync(temporary, Buffer.concat([checksum(name, body), body]), { mode: 0o600 });
  renameSync(temporary, path);
}

function unlessDiskFails<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error && "code" in error) return undefined;
    throw error;
  }
}

/** `compiler` names everything but the source that the artefact depends on. */
export function withDiskCache(directory: string, compiler: string, compile: Compile): Compile {
  return (source) => {
    const name = createHash("sha256").update(compiler).update(source, "utf16le").digest("hex");
    const path = join(directory, name.slice(0, 2), name.slice(2));
    const cached = unlessDiskFails(() => readArtefact(path, name));
    if (cached) return cached;
    const artefact = compile(source);
    if (!("refusal" in artefact)) unlessDiskFails(() => writeArtefact(path, name, artefact));
    return artefact;
  };
}
