import { createEngine } from "../../vm/node/index.js";
import { encodeArguments, parseChi, stepWith } from "../arguments.js";
import { reportReceipt } from "../receipts.js";
import { contractNameOf, readSource } from "../source.js";

interface RunOptions {
  readonly signer: string;
  readonly arg?: readonly string[];
  readonly chi?: string;
  readonly json?: boolean;
}

/** Without a function, the arguments are the constructor's and the receipt is the deployment's. */
export async function run(
  path: string,
  words: readonly string[],
  { signer, arg = [], json, ...options }: RunOptions,
): Promise<void> {
  const source = readSource(path);
  const name = contractNameOf(path);
  const chi = parseChi(options.chi);
  const called = words.length > 0 && !words[0].includes("=") ? words[0] : undefined;
  const kwargs = encodeArguments(called ? words.slice(1) : []);
  const args = encodeArguments(called ? arg : [...arg, ...words]);

  const engine = createEngine();
  let receipt = engine.execute(
    stepWith({ op: "deploy", name, code: source, signer, chi: called ? undefined : chi }, "args", args),
  );
  const { status, error } = JSON.parse(receipt);
  if (error === "LintingError" && !json) {
    const [{ compiling }, { compileBytecode }] = await Promise.all([
      import("../diagnostics.js"),
      import("../../compiler/index.js"),
    ]);
    await compiling(path, source, compileBytecode);
  }
  if (called && status === 0) {
    receipt = engine.execute(stepWith({ op: "call", contract: name, function: called, signer, chi }, "kwargs", kwargs));
  }
  reportReceipt(receipt, json, (contract) => (contract === name ? { path, source } : undefined));
}
