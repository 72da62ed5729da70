import { createHash } from "node:crypto";
import * as gas from "../../gas/index.js";
import { type EncodedReceipt, type Engine, MemoryStore } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { WORKLOADS, workloadScript } from "../workloads/index.js";
import { runOnce } from "./measure.js";
import { labelOf } from "./probe.js";
import { loadProbes } from "./probes/index.js";

/** The probes that need more than these are left out, which keeps the test quick. */
const PROBE_CHI = 50;
const STEP_CHARACTERS = 10_000;
const LABEL_WIDTH = 110;

const line = (receipt: EncodedReceipt, label: string): string =>
  `${String(receipt.gas).padStart(10)}  ${[...label].slice(0, LABEL_WIDTH).join("").trimEnd()}`;

/** Of the prices and the names that they have, but not of their descriptions. */
function tableDigest(rules: gas.Rules): string {
  const prices = [
    [gas.GAS_PER_CHI, gas.BASE_CHI, gas.DEFAULT_CHI],
    gas.instructionGas,
    Object.entries(gas.operations).map(([name, operation]) => [name, operation.gas]),
    Object.values(gas.sections)
      .filter((section) => gas.isIn(rules, section))
      .map(({ natives, prices }) => [
        natives.map(([signature, price]) => [signature, price]),
        Object.entries(prices).flatMap(([name, [price, , feature]]) =>
          !feature || rules.has(feature) ? [[name, price]] : [],
        ),
      ])
      .filter((section) => section.flat().length > 0),
    ...(rules.has("paidMisses") ? [gas.DOUBLING_BYTES] : []),
    ...(rules.has("paidTransactions") ? [gas.TRANSACTION_FLOOR] : []),
  ];
  return createHash("sha256").update(JSON.stringify(prices)).digest("hex");
}

function workloadLines(engine: Engine): string[] {
  return Object.entries(WORKLOADS).flatMap(([name, { calls }]) => {
    const script = workloadScript(name, 1, 1 / calls);
    const receipts = [...script.setup, script.calls[0]].map((step) => JSON.parse(engine.execute(step)));
    const deployment = receipts.find((receipt) => receipt.gas > 0);
    return [line(deployment, `workloads/${name}: deployment`), line(receipts.at(-1), `workloads/${name}: call`)];
  });
}

async function probeLines(engine: Engine): Promise<string[]> {
  const rules = gas.rulesOf(engine.rules);
  const sections = [...(await loadProbes())].filter(([section]) => gas.isIn(rules, gas.sections[section]));
  return sections.flatMap(([section, probes]) =>
    probes.flatMap((probe) => {
      if ("step" in probe && JSON.stringify(probe.step(0)).length > STEP_CHARACTERS) return [];
      engine.store = new MemoryStore();
      const receipt = runOnce(engine, probe, PROBE_CHI);
      const isCutShort = receipt.status === 1 && receipt.error === "ChiExceededError";
      return isCutShort ? [] : [line(receipt, `${section}/${labelOf(probe)}`)];
    }),
  );
}

/** The text of test/gas/golden-VERSION.txt. It comes from the reference interpreter, which defines gas. */
export async function renderGolden(rules: gas.Rules): Promise<string> {
  const interpreter = (): Engine => createEngine({ mode: "interpreter", rules: rules.version });
  const heading = `${rules.gasSchedule}, SHA-256 of the price table: ${tableDigest(rules)}`;
  return [heading, "", ...workloadLines(interpreter()), ...(await probeLines(interpreter())), ""].join("\n");
}
