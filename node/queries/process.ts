// The entry point of a query process. It answers each query with one message, after a first "ready". It is given the
// state's directory, the cap on chi if it is to run simulations, and the directory of patches.
import { openView, PatchFiles, Simulator } from "../../chain/index.js";
import { type Answer, answerQuery, type Query } from "../abci/index.js";

export type Reply = "ready" | Answer;

const [directory, maxChi, patchDirectory] = process.argv.slice(2);
const state = openView(directory);
const patchFiles = new PatchFiles(patchDirectory);
const simulator = maxChi ? new Simulator(state, { maxChi: Number(maxChi) }) : undefined;
const reply = (message: Reply): unknown => process.send!(message);

// After an error that `answerQuery` does not expect, the engine is not to be trusted, so the process ends.
process.on("message", (query: Query) => reply(answerQuery(query, { state, simulator, patchFiles })));
process.on("disconnect", () => process.exit());
// A terminal sends Ctrl-C to the whole process group. The node decides when these processes end.
process.on("SIGINT", () => {});

// The first deployment loads the compiler. That must not count against a user's time limit.
const code = "@export\ndef ready():\n    return True\n";
const kwargs = JSON.stringify({ name: "con_simulator_warm_up", code });
simulator?.simulate({ sender: "sys", contract: "submission", function: "submit_contract", kwargs });
reply("ready");
