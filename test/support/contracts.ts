// Tests run the built package, since the runtime and the compiler's thread exist only there.
import { createEngine } from "#dist/index.js";

const shared = createEngine();

export const indent = (text, depth = 1) => text.replace(/^(?=.)/gm, "    ".repeat(depth));

/** Deploys on an empty state, and throws if that fails. Gives a function that calls and returns the encoded receipt. */
export function deployed(code, { engine = shared, name = "con_test" } = {}) {
  engine.execute('{"op":"reset"}');
  const deployment = engine.deploy({ name, code });
  if (deployment.status !== 0) throw new Error(`${deployment.error}: ${deployment.message}`);
  return (functionName, kwargs = {}, more = {}) =>
    engine.call({ contract: name, function: functionName, kwargs, ...more }).encoded;
}

/** The encoded result, or `Error: message`. */
export const outcome = (receipt) => (receipt.status === 0 ? receipt.result : `${receipt.error}: ${receipt.message}`);

/** The outcome of each function body, run in one contract after `prelude`. */
export function runBodies(bodies, prelude = "", options = {}) {
  const functions = bodies.map((body, index) => `@export\ndef t${index}():\n${indent(body)}\n`);
  const call = deployed([prelude, ...functions].join("\n"), options);
  return bodies.map((_, index) => outcome(call(`t${index}`)));
}

/** The outcome of each expression. */
export const evaluate = (expressions, prelude = "", options = {}) =>
  runBodies(
    expressions.map((expression) => `return ${expression}`),
    prelude,
    options,
  );
