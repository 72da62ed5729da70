// A query's path is its route, its subject, and options at the end: /events/con_token/Transfer/limit=10/after_id=70
import { GENESIS } from "../indexing/index.js";

/** A mistake in a query, with a message for whoever sent it. */
export class QueryError extends Error {}

const LIMIT = { usual: 100, most: 1000 };
/** An offset costs as much as reading the rows that it passes. */
const MOST_OFFSET = 1_000_000;
const OPTION = /(?:^|\/)([a-z_]+)=([^/]*)$/;

const shown = (text: string): string => JSON.stringify(text.slice(0, 100));

export interface Paging {
  /** Null for no limit. */
  limit: number | null;
  offset: number;
}

export class Arguments {
  /** What is left of the path without its route and options. It may hold slashes, as a key may. */
  readonly subject: string;
  private readonly options = new Map<string, string>();

  constructor(text: string, names: readonly string[]) {
    let rest = text;
    for (;;) {
      const last = rest.slice(Math.max(rest.lastIndexOf("/"), 0));
      const [, name, value] = OPTION.exec(last) ?? [];
      if (!names.includes(name) || this.options.has(name)) break;
      this.options.set(name, value);
      rest = rest.slice(0, -last.length);
    }
    this.subject = rest;
  }

  option(name: string): string | undefined {
    return this.options.get(name);
  }

  whole(name: string, least = 0, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const text = this.options.get(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new QueryError(`${name} must be a whole number ${range}, not ${shown(text)}`);
  }

  flag(name: string): boolean {
    const text = this.options.get(name)?.toLowerCase() ?? "false";
    if (text === "true" || text === "false") return text === "true";
    throw new QueryError(`${name} must be true or false, not ${shown(text)}`);
  }

  /** A larger limit than the most is taken as the most, as on Xian's node. */
  paging(usual: number | null = LIMIT.usual): Paging {
    const asked = this.whole("limit", 1);
    return {
      limit: asked === undefined ? usual : Math.min(asked, LIMIT.most),
      offset: this.whole("offset", 0, MOST_OFFSET) ?? 0,
    };
  }

  /** For a route that has no subject. What stands there is most likely a misspelt option. */
  nothing(): void {
    if (this.subject !== "") throw new QueryError(`This query does not take ${shown(this.subject)}`);
  }

  /** A key or an account, which may be any text. */
  text(what: string): string {
    if (this.subject !== "") return this.subject;
    throw new QueryError(`This query needs ${what}`);
  }

  /** A contract or a sender, whose name has no slash. */
  name(what: string): string {
    const [name, stray] = this.text(what).split(/\/(.+)?/s);
    if (stray === undefined) return name;
    throw new QueryError(`This query does not take ${shown(stray)}`);
  }

  height(): number {
    if (/^\d{1,15}$/.test(this.subject)) return Number(this.subject);
    throw new QueryError(`A height must be a whole number, not ${shown(this.subject)}`);
  }

  /** In the case in which the index holds this kind of hash. */
  hash(letters: "upper" | "lower"): string {
    if (this.subject === GENESIS) return GENESIS;
    const digits = /^(?:0x)?([0-9a-f]{64})$/i.exec(this.subject)?.[1];
    if (digits === undefined) throw new QueryError(`A hash must be 64 hexadecimal digits, not ${shown(this.subject)}`);
    return letters === "upper" ? digits.toUpperCase() : digits.toLowerCase();
  }

  heightOrHash(): number | string {
    try {
      return this.subject.length <= 15 && this.subject !== GENESIS ? this.height() : this.hash("lower");
    } catch {
      throw new QueryError(`A block is named by its height or by 64 hexadecimal digits, not by ${shown(this.subject)}`);
    }
  }
}
