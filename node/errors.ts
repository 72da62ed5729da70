/** A mistake in a node's settings, files or surroundings, with a message fit for its operator. */
export class NodeError extends Error {
  override readonly name = "NodeError";
}
