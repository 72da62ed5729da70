import { ChainError, openView, type SimulationRequest, Simulator } from "../../chain/index.js";
import type { EncodedReceipt } from "../../vm/index.js";

/** The entry point of a simulation process. It answers each request with one message, after a first "ready". */

export type Reply = "ready" | { receipt: EncodedReceipt } | { refusal: string };

const [directory, maxChi] = process.argv.slice(2);
const simulator = new Simulator(openView(directory), { maxChi: Number(maxChi) });
const reply = (message: Reply): unknown => process.send!(message);

process.on("message", (request: SimulationRequest) => {
  try {
    reply({ receipt: simulator.simulate(request) });
  } catch (error) {
    // After any other error the engine is not to be trusted, so the process ends.
    if (!(error instanceof ChainError)) throw error;
    reply({ refusal: error.message });
  }
});
process.on("disconnect", () => process.exit());
// A terminal sends Ctrl-C to the whole process group. The node decides when its simulators end.
process.on("SIGINT", () => {});

// The first deployment loads the compiler. That must not count against a user's time limit.
const code = "@export\ndef ready():\n    return True\n";
const kwargs = JSON.stringify({ name: "con_simulator_warm_up", code });
simulator.simulate({ sender: "sys", contract: "submission", function: "submit_contract", kwargs });
reply("ready");
