import { closeSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { tryLock } from "fs-native-extensions";
import { NodeError } from "../../errors.js";
import type { IndexDatabase } from "./sql.js";

export type { IndexDatabase, Sql } from "./sql.js";

export interface Location {
  /** Holds the lock, and the embedded database. */
  directory: string;
  /** Of a PostgreSQL server, which then takes the place of the embedded database. */
  url?: string;
}

/** Opens the index as its one writer. Each driver is large, so only the one that is wanted loads. */
export async function openDatabase({ directory, url }: Location, warn: (text: string) => void): Promise<IndexDatabase> {
  mkdirSync(directory, { recursive: true });
  const lock = openSync(join(directory, "writer.lock"), "a");
  try {
    if (!tryLock(lock)) throw new NodeError(`${directory} is in use by a running node, or by another reindex`);
    const database = url
      ? await (await import("./server.js")).openServer(url)
      : await (await import("./embedded.js")).openEmbedded(join(directory, "database"), warn);
    return { ...database, close: () => database.close().finally(() => closeSync(lock)) };
  } catch (error) {
    closeSync(lock);
    throw error;
  }
}
