export const ExitCode = {
  success: 0,
  /** The command ran, and its answer is no: a failed transaction, a lint error, an unmet expectation. */
  failure: 1,
  /** The command could not run as given. */
  usage: 2,
} as const;

/** Something that the user can put right. It is printed without a stack. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly exitCode: number = ExitCode.usage,
  ) {
    super(message);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of the path is not a directory",
  EEXIST: "a file is in the way",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Runs a file operation, and words its failure as `Cannot <action>: <cause>`. */
export function attempt<Result>(action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    throw syscall && code ? new UserError(`Cannot ${action}: ${CAUSES[code] ?? message}`) : error;
  }
}
