/** UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
];

/** Text holds no NUL and starts with ASCII, so the zeros among the first four bytes give a wide encoding away. */
const ZEROS: Readonly<Record<string, string>> = {
  x000: "UTF-32LE",
  "000x": "UTF-32BE",
  x0x0: "UTF-16LE",
  "0x0x": "UTF-16BE",
};

/** The encoding that a file's first four bytes show, if they show one. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  return marked?.[0] ?? ZEROS[Array.from(bytes.subarray(0, 4), (byte) => (byte ? "x" : "0")).join("")];
}
