import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function findChromium() {
  const onPath = ["chromium", "chromium-browser"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const path = process.env.KILN_CHROMIUM ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error("These tests need chromium on the PATH, or its path in KILN_CHROMIUM");
  return path;
}

export const launch = () => chromium.launch({ executablePath: findChromium(), args: [...QUIET, "--disable-sync"] });

/** A plain web server on loopback for a folder. Gives its address, and a way to close it. */
export async function serveFolder(folder) {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
  const server = createServer(({ url }, response) => {
    const path = join(folder, url.endsWith("/") ? `${url}index.html` : url);
    if (!existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": types[extname(path)] ?? "text/plain" }).end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
