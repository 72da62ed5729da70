// A node's state, read key by key as transactions need it. Nothing is ever sent to the node but queries.
import { Overlay, readRules } from "../../chain/store/index.js";
import { compareKeys, type Environment } from "../../vm/index.js";
import { ask, ForkError } from "./ask.js";

export { ForkError };

/** The keys with one prefix that are known so far, in order. */
interface Scan {
  readonly keys: string[];
  isWhole: boolean;
}

function firstAfter(keys: readonly string[], after: string): number {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareKeys(keys[middle], after) > 0) high = middle;
    else low = middle + 1;
  }
  return low;
}

const movedWarning = (from: number, to: number): string =>
  `Warning: the node has moved from block ${from} to ${to}, so this fork may mix the state of several blocks`;

export class Fork {
  /** The node's last block when the fork was made. */
  readonly height: number;
  readonly environment: Environment & { readonly now: Date };
  /** The version that the node's state names. */
  readonly rules: number | undefined;
  /** Whether any read was of another block. A node keeps only its last state, so such a read cannot be avoided. */
  hasMoved = false;
  /** A key is asked for once, so that its value never changes under a test. */
  readonly #values = new Map<string, string | undefined>();
  readonly #scans = new Map<string, Scan>();

  readonly #url: string;

  /** `warn` is called once, if the node moves on. */
  constructor(
    url: string,
    private readonly warn: (message: string) => void = console.error,
  ) {
    this.#url = url;
    const { chainId, height, time, hash } = ask(url, "status");
    this.height = height;
    this.environment = { now: time, block_num: height, block_hash: hash, chain_id: chainId };
    this.rules = readRules(this)?.version;
  }

  /** A store whose writes stay in memory. */
  overlay(): Overlay {
    return new Overlay(this);
  }

  /** All that has been read of the node. */
  known(): [key: string, text: string][] {
    return [...this.#values].filter((entry): entry is [string, string] => entry[1] !== undefined);
  }

  get(key: string): string | undefined {
    // Only an answer with a proof has the text as it is stored.
    if (!this.#values.has(key)) this.#values.set(key, this.#read(`/get/${key}`, true));
    return this.#values.get(key);
  }

  nextKey(prefix: string, after?: string): string | undefined {
    let scan = this.#scans.get(prefix);
    if (!scan) {
      scan = { keys: prefix.includes(".") && this.get(prefix) !== undefined ? [prefix] : [], isWhole: false };
      this.#scans.set(prefix, scan);
    }
    for (;;) {
      const key = scan.keys[after === undefined ? 0 : firstAfter(scan.keys, after)];
      if (key !== undefined || scan.isWhole) return key;
      this.#extend(prefix, scan);
    }
  }

  /** A node guesses where a longer prefix should end, so it is given the contract's name, and the rest as a cursor. */
  #extend(prefix: string, scan: Scan): void {
    const [stem] = prefix.split(".", 1);
    const last = scan.keys.at(-1) ?? (stem === prefix ? undefined : prefix);
    const cursor = last === undefined ? "" : `/after=${last.slice(stem.length)}`;
    const page: { items: string[]; has_more: boolean } = JSON.parse(this.#read(`/keys/${stem}/limit=200${cursor}`)!);
    const later = page.items
      .map((item) => stem + item)
      .filter((key) => last === undefined || compareKeys(key, last) > 0);
    if (later.length === 0 && page.has_more)
      throw new ForkError(`The node cannot list the keys after ${JSON.stringify(last)}`);
    const within = later.filter((key) => key.startsWith(prefix));
    scan.keys.push(...within);
    scan.isWhole = !page.has_more || within.length < later.length;
  }

  #read(path: string, prove?: true): string | undefined {
    const { value, height } = ask(this.#url, "read", path, prove);
    if (height !== this.height && !this.hasMoved) {
      this.hasMoved = true;
      this.warn(movedWarning(this.height, height));
    }
    return value;
  }
}
