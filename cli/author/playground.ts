import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { loadPlayground } from "../../author/index.js";
import { attempt, UserError } from "../errors.js";

const LOOPBACK = "127.0.0.1";
/** index.html has this. A folder without it is the user's, and none of its files is overwritten. */
const MARK = '<meta name="generator" content="kiln playground"';

function write(directory: string, files: ReadonlyMap<string, Buffer>): void {
  if (!directory) throw new UserError("--output takes a folder, and its name is empty");
  const index = join(directory, "index.html");
  attempt(`write the playground to ${directory}`, () => {
    const isOurs = existsSync(index) && readFileSync(index, "utf8").includes(MARK);
    const taken = [...files.keys()].map((name) => join(directory, name)).find((path) => existsSync(path));
    if (taken && !isOurs) {
      throw new UserError(`Cannot write ${taken}: it is there already, and \`kiln playground\` did not write it`);
    }
    mkdirSync(directory, { recursive: true });
    // The marked file goes first, so that a run that was cut short can be repeated.
    for (const name of new Set(["index.html", ...files.keys()])) writeFileSync(join(directory, name), files.get(name)!);
  });
  console.log(`Wrote the playground to ${directory}. Any web server can serve that folder`);
}

export async function playground({ port, output }: { port: string; output?: string }): Promise<void> {
  const { siteFiles, siteServer } = await loadPlayground();
  if (output !== undefined) return write(output, siteFiles());
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535) {
    throw new UserError(`--port takes a whole number up to 65535, not ${JSON.stringify(port)}`);
  }
  const server = siteServer().listen(Number(port), LOOPBACK);
  await once(server, "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause = code === "EADDRINUSE" ? "it is in use, perhaps by another playground" : message;
    throw new UserError(`Cannot listen on port ${port}: ${cause}. Choose another with --port`);
  });
  console.log(`The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)`);
}
