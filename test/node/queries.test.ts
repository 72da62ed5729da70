import { expect, onTestFinished, test } from "vitest";
import { ProcessPool } from "#dist/node/queries/pool.js";
import { simulationPath } from "../support/nodes.js";
import { startApplication } from "./abci/support.js";

const query = (path) => ({ path, height: 0, prove: false });
const QUEUE = { queries: 2, characters: 1000, waitMs: 60_000 };

async function openPool(limits = {}) {
  const { directory } = await startApplication();
  const pool = new ProcessPool([directory, "2000000000"], { processes: 1, timeoutMs: 60_000, queue: QUEUE, ...limits });
  onTestFinished(() => pool.close());
  const outcomes = async (...paths) =>
    (await Promise.all(paths.map((path) => pool.answer(query(path))))).map((answer) => answer.code ?? answer);
  return { pool, outcomes };
}

const [SOURCE, ENDLESS] = ["/contract_source/con_game", simulationPath("con_game", "spin", { turns: 10 ** 15 })];

test("the queue is bounded in number and in size, and has room again afterwards", async () => {
  const { outcomes } = await openPool();
  expect(await outcomes(SOURCE, `/get/${"k".repeat(1000)}`, SOURCE, SOURCE, SOURCE)).toEqual([0, "busy", 0, 0, "busy"]);
  expect(await outcomes(SOURCE, SOURCE, SOURCE)).toEqual([0, 0, 0]);
});

test("a query neither runs nor waits beyond its limit, and a new process takes over", async () => {
  const { outcomes } = await openPool({ timeoutMs: 3000, queue: { ...QUEUE, waitMs: 10 } });
  expect(await outcomes(ENDLESS, SOURCE)).toEqual(["timeout", "busy"]);
  expect(await outcomes(SOURCE)).toEqual([0]);
});

test("closing answers what runs and what waits", async () => {
  const { pool, outcomes } = await openPool();
  const pending = outcomes(ENDLESS, SOURCE, SOURCE);
  await pool.close();
  expect(await pending).toEqual(["fault", "busy", "busy"]);
});
