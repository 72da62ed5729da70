import { createHash } from "node:crypto";
import { Random as Stream } from "../conformance/generate/index.js";

/** A stream of choices that follows from its name alone. */
export class Random extends Stream {
  constructor(name: string) {
    super(createHash("sha256").update(name).digest().readInt32LE());
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }
}

export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
