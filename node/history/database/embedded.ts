// PGlite is PostgreSQL compiled to WebAssembly, so one schema and one set of statements serve it and a server.
import { existsSync, renameSync, rmSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { type IndexDatabase, READING, SCHEMA_NAME, type Sql, WRITING } from "./sql.js";

const SETTINGS = { shared_buffers: "64MB", max_wal_size: "128MB" };
const WRITES_BETWEEN_VACUUMS = 1000;

const start = (directory: string): Promise<PGlite> =>
  PGlite.create(directory, {
    startParams: [...PGlite.defaultStartParams, ...Object.entries(SETTINGS).flatMap((pair) => ["-c", pair.join("=")])],
  });

export async function openEmbedded(directory: string, warn: (text: string) => void): Promise<IndexDatabase> {
  const database = await openOrReplace(directory, warn);
  let writes = 0;
  const transact = <Result>(settings: string, work: (sql: Sql) => Promise<Result>): Promise<Result> =>
    database.transaction(async (transaction) => {
      await transaction.exec(settings);
      return work({
        query: async <Row>(statement: string, values?: readonly unknown[]) =>
          (await transaction.query<Row>(statement, values as unknown[])).rows,
        script: (statements) => transaction.exec(statements),
      });
    });
  return {
    write: (work) => transact(WRITING, work),
    read: (work) => transact(READING, work),
    async maintain() {
      // These are the tables whose rows are replaced.
      if (++writes % WRITES_BETWEEN_VACUUMS === 0)
        await database.exec(`VACUUM ${SCHEMA_NAME}.state, ${SCHEMA_NAME}.addresses`);
    },
    connections: () => ({ size: 1, idle: 1, max_size: 1 }),
    close: () => database.close(),
  };
}

/** PGlite does not wait for the disk, so a power cut can leave files that it cannot open. The changesets rebuild it. */
async function openOrReplace(directory: string, warn: (text: string) => void): Promise<PGlite> {
  if (existsSync(directory)) {
    try {
      return await start(directory);
    } catch (error) {
      const aside = `${directory}.damaged`;
      if (existsSync(aside)) throw new Error(`neither ${directory} nor ${aside} opens: remove one`, { cause: error });
      renameSync(directory, aside);
      warn(`The embedded database does not open, so it is now ${aside}, and a new one is being built`);
    }
  }
  // A database that was cut off while it was being made would not open.
  const partial = `${directory}.partial`;
  rmSync(partial, { recursive: true, force: true });
  await (await start(partial)).close();
  renameSync(partial, directory);
  return start(directory);
}
