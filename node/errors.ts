/** A mistake in a node's settings, files or surroundings, with a message fit for its operator. */
export class NodeError extends Error {
  override readonly name = "NodeError";
}

export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new NodeError(problem);
}
