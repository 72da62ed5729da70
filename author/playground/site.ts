// The playground's files, which the build has bundled, and a server that has nothing else.
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";

/**
 * The page may load its own files and compile Wasm. It may connect nowhere, and no text may become markup or script.
 * The `data:` images are CodeMirror's underlines.
 */
export const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types kiln-worker",
].join("; ");

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** The contents of each file, by its name. */
export function siteFiles(): Map<string, Buffer> {
  const folder = new URL("../../playground/", import.meta.url);
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder))]));
  return files.set("binaryen.js", readFileSync(new URL("../../vm/browser/binaryen.mjs", import.meta.url)));
}

/** A request can only name an entry of the table, so no path of its choosing reaches the disk. */
export function siteServer(): Server {
  const files = siteFiles();
  return createServer(({ method, url = "" }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    const file = files.get(name);
    const answer = (status: number, extension: string, body: Buffer | string): void => {
      response.writeHead(status, {
        "Content-Type": `${TYPES[extension]}; charset=utf-8`,
        "Content-Length": Buffer.byteLength(body),
        // A worker takes its policy from this header alone, and not from the page.
        "Content-Security-Policy": `${POLICY}; frame-ancestors 'none'`,
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "no-cache",
        Allow: "GET, HEAD",
      });
      response.end(body);
    };
    if (method !== "GET" && method !== "HEAD") answer(405, ".txt", "The playground only serves files\n");
    else if (!file) answer(404, ".txt", "The playground has no such file\n");
    else answer(200, extname(name), file);
  });
}
