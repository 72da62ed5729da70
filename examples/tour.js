// Compiles token.py, deploys it, and calls it. `npm start` runs this.
import { readFileSync } from "node:fs";
import { compile, createEngine, Decimal, describe } from "kilnvm";

const code = readFileSync(new URL("token.py", import.meta.url), "utf8");
const engine = createEngine();

const heading = (text) => console.log(`\n${text}`);
const row = (label, text) => console.log(`  ${label.padEnd(9)}${text}`);
const fields = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);

function show(receipt) {
  if (receipt.status === 1) {
    const { function: name, line } = receipt.traceback.at(-1);
    row("fails", `${receipt.error}: ${receipt.message} (in ${name}, line ${line}); nothing is written`);
  } else if (receipt.result !== null) row("returns", receipt.result);
  for (const [key, value] of Object.entries(receipt.writes)) {
    if (!key.includes(".__")) row("writes", `${key} = ${value}`);
  }
  for (const { event, data_indexed, data } of receipt.events) {
    row("emits", `${event}(${fields({ ...data_indexed, ...data }).join(", ")})`);
  }
  row("costs", `${receipt.gas.toLocaleString("en")} gas, which is ${receipt.chi.toLocaleString("en")} chi`);
}

function call(signer, name, kwargs) {
  heading(`${signer} calls ${name}(${fields(kwargs).join(", ")})`);
  show(engine.call({ contract: "con_token", function: name, kwargs, signer }));
}

heading("Compile examples/token.py");
const { wasm } = await compile(code);
const { functions } = describe(code);
row("gives", `${wasm.length.toLocaleString("en")} bytes of gas-metered WebAssembly`);
row("exports", functions.map(({ name }) => name).join(", "));

heading("ann deploys it as con_token");
show(engine.deploy({ name: "con_token", code, signer: "ann", args: { supply: 1000 } }));

call("ann", "transfer", { amount: new Decimal("2.5"), to: "bea" });
call("bea", "transfer", { amount: 100, to: "cy" });
call("cy", "balance_of", { address: "bea" });

heading("Now try it yourself");
console.log("  node bin/kiln.js run examples/token.py transfer amount=2.5 to=bea --profile");
console.log("  node bin/kiln.js init my-contracts\n");
