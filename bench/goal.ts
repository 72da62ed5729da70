/** One measured figure, with the goal that it is held to if it has one. */
export interface Goal {
  readonly name: string;
  readonly measured: number;
  readonly unit: string;
  readonly goal?: string;
  readonly met?: boolean;
  readonly detail?: string;
}

export interface SuiteOptions {
  /** Smaller sizes and fewer rounds: enough to see that it works, not to quote. */
  readonly quick: boolean;
  progress(line: string): void;
}
