import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Goal, SuiteOptions } from "../goal.js";
import { Postgres } from "../node/postgres.js";
import { Program } from "../node/processes.js";
import { benchPages } from "./pages.js";
import { benchRate } from "./rate.js";

/** The index on a PostgreSQL server with its default settings, which shares the machine. */
export async function benchHistory(options: SuiteOptions): Promise<Goal[]> {
  options.progress("history: starting PostgreSQL");
  const postgres = await Postgres.create();
  const directory = mkdtempSync(join(tmpdir(), "kiln-bench-"));
  try {
    return [
      await benchRate(postgres, join(directory, "home"), options),
      ...(await benchPages(postgres, directory, options)),
    ];
  } finally {
    await postgres.close();
    await Program.killAll();
    rmSync(directory, { recursive: true, force: true });
  }
}
