// The differences that are meant. Each is recognised by its cause in the source and its effect on the receipts.
export type Fields = Record<string, unknown>;

export interface Evidence {
  readonly step: Fields;
  /** The code that the step can reach. */
  readonly source: string;
  readonly kiln: Fields;
  readonly xian: Fields;
}

const STATED: Readonly<Record<string, (evidence: Evidence) => boolean>> = {};

export const statedDifference = (evidence: Evidence): string | undefined =>
  Object.keys(STATED).find((name) => STATED[name](evidence));
