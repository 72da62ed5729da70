/** An application has broken a promise. */
export class Fault extends Error {
  override readonly name = "Fault";
}

export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Fault(problem);
}
