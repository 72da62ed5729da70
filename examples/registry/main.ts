// A registry application on a node's history: node dist/examples/registry/main.js [--rpc URL] [--data DIR] [--port N]
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Projection } from "./projection.js";
import { project } from "./projector.js";
import { createService } from "./service.js";

const POLL_MILLISECONDS = 250;

const { rpc, data, port } = parseArgs({
  options: {
    rpc: { type: "string", default: "http://127.0.0.1:26657" },
    data: { type: "string", default: ".registry" },
    port: { type: "string", default: "8000" },
  },
}).values;

const projection = new Projection(data);
let fault: string | undefined;
const service = createService(projection, () => fault).listen(Number(port), "127.0.0.1", () =>
  console.log(`The registry is at http://127.0.0.1:${(service.address() as AddressInfo).port}`),
);

for (;;) {
  try {
    while ((await project(rpc, projection)) > 0) fault = undefined;
    fault = undefined;
  } catch (error) {
    const { message } = error as Error;
    if (message !== fault) console.error(`Cannot follow ${rpc}, and will try again: ${JSON.stringify(message)}`);
    fault = message;
  }
  await setTimeout(POLL_MILLISECONDS);
}
