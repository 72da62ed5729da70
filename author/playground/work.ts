// What an author has made. The state is no part of it: that follows from running the transactions on the sources.
import * as z from "zod/mini";

export const MOST_CONTRACTS = 32;
export const MOST_TRANSACTIONS = 500;
/** The most that a file may have to be opened. A browser's own storage holds less. */
export const MOST_FILE_BYTES = 16 * 1024 * 1024;

export const CONTRACT_NAME = /^[a-z][a-z0-9_]{0,63}$/;

const Contract = z.object({ name: z.string().check(z.regex(CONTRACT_NAME)), source: z.string() });

/** Each as it was typed. */
const Sender = z.object({ signer: z.string(), time: z.string(), chi: z.string() });

/** Without a function it is the contract's deployment. The arguments are names and texts, as they were typed. */
const Transaction = z.extend(Sender, {
  contract: z.string(),
  function: z.optional(z.string()),
  args: z.array(z.tuple([z.string(), z.string()])),
});

const Work = z.object({
  format: z.literal(1),
  contracts: z.array(Contract).check(
    z.minLength(1),
    z.maxLength(MOST_CONTRACTS),
    z.refine((all) => new Set(all.map(({ name }) => name)).size === all.length),
  ),
  transactions: z.array(Transaction).check(z.maxLength(MOST_TRANSACTIONS)),
  sender: Sender,
  /** The name of the contract in the editor. */
  open: z.string(),
});

export type Contract = z.infer<typeof Contract>;
export type Sender = z.infer<typeof Sender>;
export type Transaction = z.infer<typeof Transaction>;
export type Work = z.infer<typeof Work>;

/** Throws an error that says what is wrong with the text, and where. */
export function parseWork(text: string): Work {
  const { data, error } = Work.safeParse(JSON.parse(text));
  if (data) return data;
  const [{ path, ...issue }] = error.issues;
  const fault = issue.code === "too_big" ? `has more than ${issue.maximum} entries` : "is missing or malformed";
  throw new Error(`${path.join(".") || "The whole"} ${fault}`);
}
