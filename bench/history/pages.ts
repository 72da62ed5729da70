import { randomInt } from "node:crypto";
import { join } from "node:path";
import { answerFromIndex, type IndexDatabase, Indexer, openDatabase } from "../../node/history/index.js";
import { CURRENCY, Economy } from "../blocks/economy.js";
import { BenchChain, keysOf } from "../blocks/harness.js";
import type { Goal, SuiteOptions } from "../goal.js";
import type { Postgres } from "../node/postgres.js";
import { median } from "../samples.js";

const BLOCK_SIZE = 2000;
/** Each sender has about so many transactions, spread over the whole chain, which is enough for a full page. */
const EACH_SENDER = 200;
const PAGE_ROWS = 100;
const MOST_RATIO = 2;

interface Subject {
  transactions: number;
  senders: string[];
  database: IndexDatabase;
}

const anySender = ({ senders }: Subject): string => senders[randomInt(senders.length)];

const PAGES: Record<string, (subject: Subject) => string> = {
  events: ({ transactions }) => `/events/currency/Transfer/after_id=${randomInt(transactions - PAGE_ROWS)}`,
  "one sender's transactions": (subject) => `/txs_by_sender/${anySender(subject)}`,
  "one key's history": (subject) => `/state_history/currency.balances:${anySender(subject)}`,
};

/** The same pages, each at a random place, from a small index and a large one in turn. */
export async function benchPages(
  postgres: Postgres,
  directory: string,
  { quick, progress }: SuiteOptions,
): Promise<Goal[]> {
  const subjects: Subject[] = [];
  try {
    for (const transactions of quick ? [2000, 10_000] : [10_000, 1_000_000]) {
      const location = { directory: join(directory, `${transactions}`), url: await postgres.newDatabase() };
      const subject = { transactions, senders: [], database: await openDatabase(location, progress) };
      subjects.push(subject);
      await fill(subject, progress);
    }
    const goals: Goal[] = [];
    for (const [name, pathOf] of Object.entries(PAGES)) {
      const times: number[][] = [[], []];
      for (let round = 0; round < (quick ? 20 : 500); round++) {
        for (const [index, subject] of subjects.entries()) times[index].push(await timePage(subject, pathOf(subject)));
      }
      const [small, large] = times.map(median);
      const [few, many] = subjects.map(({ transactions }) => transactions.toLocaleString("en-US"));
      goals.push({
        ...{
          name: `history: a page of ${name} among ${many} transactions`,
          measured: large / small,
          unit: `× among ${few}`,
        },
        ...{
          goal: `at most ${MOST_RATIO}`,
          met: large / small <= MOST_RATIO,
          detail: `${large.toFixed(2)} and ${small.toFixed(2)} ms`,
        },
      });
    }
    return goals;
  } finally {
    for (const { database } of subjects) await database.close();
  }
}

async function fill({ transactions, senders, database }: Subject, progress: SuiteOptions["progress"]): Promise<void> {
  const keys = Array.from({ length: transactions / EACH_SENDER }, (_, index) => keysOf(index));
  senders.push(...keys.map(({ publicKey }) => publicKey));
  const economy = new Economy(keys.length, keys);
  const genesis = { entries: economy.entries(), contracts: [{ name: "currency", code: CURRENCY }] };
  const bench = await BenchChain.start(genesis, { changesets: { keep: 2 } });
  try {
    const indexer = new Indexer(database, bench.chain.state, {
      mayRevert: false,
      starting() {},
      indexed() {},
      warn: progress,
    });
    for (let made = 0; made < transactions; made += BLOCK_SIZE) {
      if (made % 100_000 === 0) progress(`history: ${made} of ${transactions} transactions are indexed`);
      await bench.run(economy.blocks(1, BLOCK_SIZE));
      await indexer.catchUp();
    }
  } finally {
    await bench.close();
  }
}

async function timePage({ database }: Subject, path: string): Promise<number> {
  const started = performance.now();
  const { value, log } = await answerFromIndex(path, database);
  const spent = performance.now() - started;
  const rows = value ? JSON.parse(Buffer.from(value).toString()).length : log;
  if (rows !== PAGE_ROWS) throw new Error(`${path} gave ${rows}, not ${PAGE_ROWS} rows`);
  return spent;
}
