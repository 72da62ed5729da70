import { asBuffer, digest, digestText, encodeText } from "../bytes.js";
import { BRANCH, childOf, digitOf, fieldOf, findField, NO_NODE, positionOf, type ReadNode } from "./node.js";

/** The nodes on a key's path, from the root down, in base64. */
export interface Proof {
  format: number;
  nodes: string[];
}

const PROOF_FORMAT = 1;

export function prove(read: ReadNode, key: string): Proof {
  const path = digestText(key);
  const nodes: string[] = [];
  for (let node = read(""); node; node = read(positionOf(path, nodes.length))) {
    nodes.push(node.toString("base64", 0, node.length));
    if (node[0] !== BRANCH) break;
  }
  return { format: PROOF_FORMAT, nodes };
}

/** Whether the state with this root holds `value` at `key`, or nothing if `value` is undefined. */
export function verifyProof(root: Uint8Array, key: string, value: string | undefined, proof: Proof): boolean {
  if (proof?.format !== PROOF_FORMAT || !Array.isArray(proof.nodes)) return false;
  const path = digestText(key);
  let expected = asBuffer(root).toString("latin1");
  for (const [depth, text] of proof.nodes.entries()) {
    if (typeof text !== "string") return false;
    const node = Buffer.from(text, "base64");
    if (digest(node) !== expected) return false;
    if (node[0] !== BRANCH) {
      const claimed = value === undefined ? undefined : fieldOf(encodeText(value));
      return depth === proof.nodes.length - 1 && findField(node, path) === claimed;
    }
    expected = childOf(node, digitOf(path, depth));
  }
  return expected === NO_NODE && value === undefined;
}
