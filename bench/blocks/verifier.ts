import { parentPort, workerData } from "node:worker_threads";
import { verify } from "../../vm/platform/index.js";

const { key, message, signature } = workerData as Record<"key" | "message" | "signature", Uint8Array>;

// Verifies for as many milliseconds as it is told, and answers with its rate.
parentPort!.on("message", (milliseconds: number) => {
  const started = performance.now();
  let count = 0;
  for (; performance.now() - started < milliseconds; count++) {
    if (!verify(key, message, signature)) throw new Error("the signature is not good");
  }
  parentPort!.postMessage((1000 * count) / (performance.now() - started));
});
