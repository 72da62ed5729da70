export interface Sql {
  /** One statement. A `bigint` comes back as a number, and a `numeric` as text. */
  query<Row>(statement: string, values?: readonly unknown[]): Promise<Row[]>;
  /** Any number of statements, without values. */
  script(statements: string): Promise<unknown>;
}

type Transact = <Result>(work: (sql: Sql) => Promise<Result>) => Promise<Result>;

export interface IndexDatabase {
  /** One transaction, which is rolled back if the work throws. */
  write: Transact;
  /** One transaction that sees a single commit. */
  read: Transact;
  /** What a server does by itself in the background. Call it between writes. */
  maintain(): Promise<void>;
  connections(): { size: number; idle: number; max_size: number };
  close(): Promise<void>;
}

export const SCHEMA_NAME = "kiln";
export const QUERY_TIMEOUT_MS = 5000;

const settings = (...names: string[]): string => names.map((name) => `SET LOCAL ${name};`).join(" ");
const COMMON = [`search_path = ${SCHEMA_NAME}`, "jit = off", "enable_seqscan = off"];

export const WRITING = settings(...COMMON);

/**
 * Each query is written to walk one index and look its joins up. The planner's statistics are absent in a new index and
 * a stranger can skew them, so it is left no other way.
 */
export const READING = `SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; ${settings(
  ...COMMON,
  ...["sort", "bitmapscan", "hashjoin", "mergejoin"].map((plan) => `enable_${plan} = off`),
  `statement_timeout = ${QUERY_TIMEOUT_MS}`,
)}`;
