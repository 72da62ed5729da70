import type { Ballot } from "./ballot.js";

/** What a listener is given. */
export interface ListenerContext<Settings = Record<string, unknown>, Cursor = unknown> {
  /** Its table in config.toml, without `module`. */
  settings: Settings;
  /** The last one that it has submitted, in any run of the node. */
  cursor: Cursor | undefined;
  /** Resolves once the ballots and the cursor are on disk together. Without a cursor, the last one stays. */
  submit(ballots: readonly Ballot[], cursor?: Cursor): Promise<void>;
  log(message: string): void;
  warn(message: string): void;
}

/** A listener's default export. If it throws it is started again, and if it returns it is finished. */
export type Listener<Settings = Record<string, unknown>, Cursor = unknown> = (
  context: ListenerContext<Settings, Cursor>,
) => Promise<void>;

export interface ListenerSetup {
  /** A file URL. */
  module: string;
  settings: Record<string, unknown>;
  cursor: unknown;
}

/** From a listener's thread. It sends the next `submit` only when the last has been answered. */
export type ListenerMessage =
  | { kind: "submit"; ballots: [id: string, ballot: Ballot][]; cursor: unknown }
  | { kind: "log"; level: "INFO" | "WARNING"; message: string }
  | { kind: "finished" };

export const SUBMIT_LIMITS = { ballots: 1000, cursorCharacters: 64 << 10 };
