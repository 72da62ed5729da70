import { NodeError } from "../errors.js";

/** The error does not show the text, which may be a password with a slip beside it. */
export function checkUrl(url: string, source: string): void {
  // A URL of a Unix socket has no host, which JavaScript's parser demands after a user's name.
  if (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url.replace("@/", "@socket/"))) return;
  const form = "postgresql://USER:PASSWORD@HOST:5432/DATABASE, with % escapes for special characters";
  throw new NodeError(`${source} must be a URL such as ${form}`);
}

/** Why something failed, in words that may go into a log or to a client. */
export function reasonFor(error: unknown, url: string | undefined): string {
  const causes = error instanceof AggregateError ? error.errors : [error];
  const reason = causes.map((cause) => cause?.message || cause?.code || String(cause)).join("; ");
  return passwordsOf(url).reduce((text, password) => text.replaceAll(password, "***"), reason);
}

function passwordsOf(url: string | undefined): string[] {
  if (url === undefined) return [];
  const { password, searchParams } = new URL(url.replace("@/", "@socket/"));
  const decoded = new URLSearchParams(`password=${password.replace(/[+&]/g, encodeURIComponent)}`);
  return [password, ...decoded.values(), ...searchParams.getAll("password")].filter((text) => text !== "");
}
