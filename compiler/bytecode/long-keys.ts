/** V8 hashes a longer string by its length alone, so a map of many with one length would be searched one by one. */
const LONGEST_HASHED = 16_383;

/** Gives each text a key that a map can hash: a long one is spelt by the numbers of its parts. */
export function shortKeys(): (text: string) => string {
  const parts = new Map<string, number>();
  return (text) => {
    if (text.length < LONGEST_HASHED) return `=${text}`;
    let key = "";
    for (let start = 0; start < text.length; start += LONGEST_HASHED) {
      const part = text.slice(start, start + LONGEST_HASHED);
      if (!parts.has(part)) parts.set(part, parts.size);
      key += `${parts.get(part)},`;
    }
    return key;
  };
}
