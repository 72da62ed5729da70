import { openView } from "../../chain/store/index.js";
import { NodeError } from "../errors.js";
import type { Home } from "../home.js";
import { openDatabase } from "./database/index.js";
import { type Extent, Indexer } from "./indexing/index.js";
import { locationOf } from "./location.js";
import { reasonFor } from "./secrets.js";

export interface ReindexObserver {
  starting(keys: number): void;
  indexed(extent: Extent, last: number): void;
  warn(message: string): void;
}

/** Builds a home's index anew from its changesets. If it is cut off, the node goes on from where it got to. */
export async function reindex(home: Home, observer: ReindexObserver): Promise<Extent> {
  const location = locationOf(home, home.settings().xian);
  const nothing = new NodeError(`${home.directory} holds no block to index`);
  if (!home.has("state")) throw nothing;
  const view = openView(home.path("state"));
  try {
    if (!view.hasBlock()) throw nothing;
    const database = await openDatabase(location, observer.warn);
    const indexed = (extent: Extent): void => observer.indexed(extent, view.head()!.height);
    const indexer = new Indexer(database, view, { ...observer, indexed, mayRevert: false });
    return await indexer
      .restart()
      .then(() => indexer.catchUp())
      .finally(() => database.close());
  } catch (error) {
    throw error instanceof NodeError
      ? error
      : new NodeError(`cannot build the index: ${reasonFor(error, location.url)}`);
  } finally {
    await view.close();
  }
}
