/** Runs operations one at a time, in the order in which they were given. One that fails does not hold up the next. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Result>(operation: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(operation);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Resolves when all that were given before have ended. */
  idle(): Promise<unknown> {
    return this.last;
  }
}
