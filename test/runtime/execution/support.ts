import { createEngine, MemoryStore } from "#dist/index.js";
import { indent, outcome } from "../../support/contracts.js";

export { outcome };

const engine = createEngine();

export const exported = (signature, body) => `@export\ndef ${signature}:\n${indent(body)}\n`;

/** A state of its own with these contracts, each given as source or as a deployment's fields. */
export function network(contracts = {}) {
  const store = new MemoryStore();
  const execute = (step) => {
    engine.store = store;
    return JSON.parse(engine.execute(JSON.stringify(step)));
  };
  const deploy = (name, fields) =>
    execute({ op: "deploy", name, ...(typeof fields === "string" ? { code: fields } : fields) });
  for (const [name, fields] of Object.entries(contracts)) {
    const receipt = deploy(name, fields);
    if (receipt.status !== 0) throw new Error(`${name}: ${outcome(receipt)}`);
  }
  const call = (contract, name, kwargs = {}, signer = "ann") =>
    execute({ op: "call", contract, function: name, kwargs, signer });
  return { store, deploy, call };
}

/**
 * Runs each row's body, whose lines are joined by " ; " and whose last is returned unless it is a statement, in one
 * contract named `con_test`. Gives the rows with the outcomes in place of the expected ones.
 */
export function outcomes(rows, prelude = "", contracts = {}) {
  const functions = rows.map(([body], index) => {
    const lines = body.split(" ; ");
    if (!/^(\s|assert |raise\b)/.test(lines.at(-1))) lines.push(`return ${lines.pop()}`);
    return exported(`t${index}()`, lines.join("\n"));
  });
  const { call } = network({ ...contracts, con_test: [prelude, ...functions].join("\n") });
  return rows.map(([body], index) => [body, outcome(call("con_test", `t${index}`))]);
}
