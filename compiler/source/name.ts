/** The name that a contract is deployed under, from its file's stem: `con_my_token` for `My Token.s`. */
export function contractNameFor(stem: string): string {
  const name = stem
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\.s$|\p{Mark}/gu, "")
    .replace(/[^a-z0-9_]+/g, " ")
    .trim()
    .replaceAll(" ", "_");
  return (name.startsWith("con_") ? name : `con_${name || "contract"}`).slice(0, 64);
}
