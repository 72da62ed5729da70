export type ChainErrorCode =
  "directory" | "locked" | "format" | "write" | "genesis" | "block" | "input" | "chunk" | "snapshot";

/** A failure that is not a fault of Kiln's, with a message fit for a user. Committed state is as it was. */
export class ChainError extends Error {
  override readonly name = "ChainError";

  constructor(
    readonly code: ChainErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Users' text as it goes into a message: on one line, and not too long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}
