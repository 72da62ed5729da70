import pg from "pg";
import { NodeError } from "../../errors.js";
import { type IndexDatabase, READING, type Sql, WRITING } from "./sql.js";

const READERS = 4;
/** The key of the advisory lock that the writer holds: "kiln" in ASCII. */
const WRITER_LOCK = 0x6b696c6e;

export async function openServer(url: string): Promise<IndexDatabase> {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const settings = { connectionString: url, types, connectionTimeoutMillis: 5000, keepAlive: true };
  const writer = new pg.Client({ ...settings, fallback_application_name: "kiln" });
  const readers = new pg.Pool({ ...settings, max: READERS });
  // A lost connection also fails the next statement, which is where it is dealt with.
  const ignore = (): void => {};
  writer.on("error", ignore);
  readers.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  const close = async (): Promise<void> => void (await Promise.allSettled([writer.end(), readers.end()]));

  try {
    await writer.connect();
    const claim = "SELECT pg_try_advisory_lock($1) AS locked, current_setting('server_encoding') AS encoding";
    const [{ locked, encoding }] = (await writer.query(claim, [WRITER_LOCK])).rows;
    if (!locked) throw new NodeError("another node writes to this database: give each node a database of its own");
    if (encoding !== "UTF8") throw new NodeError(`the database has the encoding ${encoding}: create it with UTF8`);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    write: (work) => transact(writer, WRITING, work),
    async read(work) {
      const client = await readers.connect();
      return transact(client, READING, work).finally(() => client.release());
    },
    maintain: async () => {},
    connections: () => ({ size: readers.totalCount, idle: readers.idleCount, max_size: READERS }),
    close,
  };
}

async function transact<Result>(
  client: pg.ClientBase,
  start: string,
  work: (sql: Sql) => Promise<Result>,
): Promise<Result> {
  try {
    await client.query(`BEGIN; ${start}`);
    const result = await work({
      query: async (statement, values) => (await client.query(statement, values as unknown[])).rows,
      script: (statements) => client.query(statements),
    });
    await client.query("COMMIT");
    return result;
  } catch (error) {
    await client.query("ROLLBACK").catch(() => {});
    throw error;
  }
}
