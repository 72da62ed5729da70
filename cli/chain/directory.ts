// The commands' way to a state directory. Importing it loads LMDB.
import {
  ChainError,
  openReplayState,
  openView,
  type ReplayState,
  readRules,
  type StateView,
} from "../../chain/store/index.js";
import type { StateStore } from "../../vm/index.js";
import { UserError } from "../errors.js";
import { printable } from "../receipts.js";

/** Turns the library's refusals into the command's. */
export async function reporting<Result>(action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof ChainError)) throw error;
    if ((error.cause as NodeJS.ErrnoException | undefined)?.code === "EPIPE") throw error.cause;
    throw new UserError(printable(error.message.replace(/^(cannot|there)\b/, capitalized)));
  }
}

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

function using<Resource extends { close(): Promise<void> }, Result>(
  open: () => Resource,
  action: (resource: Resource) => Result | Promise<Result>,
): Promise<Result> {
  return reporting(async () => {
    const resource = open();
    try {
      return await action(resource);
    } finally {
      await resource.close();
    }
  });
}

/** The version that was asked for, or else the one that the state names, if it names one. */
export const rulesFor = (store: StateStore, asked: number | undefined): number | undefined =>
  asked ?? readRules(store)?.version;

/** As the directory's one writer, creating it if need be. */
export const changing = <Result>(
  directory: string,
  action: (state: ReplayState) => Result | Promise<Result>,
): Promise<Result> => using(() => openReplayState(directory), action);

/** Beside any writer. */
export const reading = <Result>(
  directory: string,
  action: (view: StateView) => Result | Promise<Result>,
): Promise<Result> => using(() => openView(directory), action);
