import type { Sql } from "../database/index.js";

/** A batch is sent when it has about so many characters, which bounds memory whatever a block holds. */
const MOST_CHARACTERS = 2 << 20;
const CELL_OVERHEAD = 16;

export type Cell = string | number | boolean | null;

/** Rows for one statement, which takes each column as an array. So no value is ever part of a statement's text. */
export class Batch {
  private readonly statement: string;
  private columns: Cell[][];
  private characters = 0;

  /** `statementOf` is given the rows as an expression that can follow FROM, with the columns' names. */
  constructor(
    private readonly sql: Sql,
    types: Readonly<Record<string, string>>,
    statementOf: (rows: string) => string,
  ) {
    const arrays = Object.values(types).map((type, index) => `$${index + 1}::${type}[]`);
    this.statement = statementOf(`unnest(${arrays.join(", ")}) AS batch (${Object.keys(types).join(", ")})`);
    this.columns = arrays.map(() => []);
  }

  get isFull(): boolean {
    return this.characters >= MOST_CHARACTERS;
  }

  add(...row: Cell[]): void {
    for (const [index, cell] of row.entries()) {
      this.columns[index].push(cell);
      this.characters += CELL_OVERHEAD + (typeof cell === "string" ? cell.length : 0);
    }
  }

  async send(): Promise<void> {
    const { columns } = this;
    if (columns[0].length === 0) return;
    this.columns = columns.map(() => []);
    this.characters = 0;
    await this.sql.query(this.statement, columns);
  }
}
