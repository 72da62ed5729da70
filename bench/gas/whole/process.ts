// A node in a process of its own, so that the processor time of all its threads can be told from the benchmark's.
import { readFileSync } from "node:fs";
import { Home, Node } from "../../../node/index.js";

const [directory, path] = process.argv.slice(2);
const home = new Home(directory, (file) => readFileSync(file, "utf8"));
const node = await Node.start({ home, role: "abci", address: { path }, version: "bench", writeLog: () => {} });
void node.failed.then((error) => {
  throw error;
});

function report(): void {
  const { user, system } = process.cpuUsage();
  process.send!((user + system) * 1000);
}

process.on("message", report).on("disconnect", () => void node.close().then(() => process.exit()));
report();
