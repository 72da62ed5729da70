import { createEngine, MemoryStore } from "#dist/index.js";

const engine = createEngine({ cacheDirectory: false });

const DECLARATIONS = `h = Hash()
g = Hash(default_value=0)
v = Variable()
Ev = LogEvent("Ev", {"a": (int, str)})

def tree(depth):
    node = []
    for level in range(depth):
        node = [node, node]
    return node

def nest(depth, node):
    for level in range(depth):
        node = [node]
    return node
`;

/** Deploys `con_t` on an empty store, with an export for each snippet: statements joined by " ; ", then a result. */
export function contract(snippets: readonly string[]) {
  const store = new MemoryStore();
  const functions = snippets.map((snippet, index) => {
    const lines = snippet.split(" ; ");
    lines.push(`return ${lines.pop()}`);
    return `@export\ndef f${index}(x: Any = None):\n${lines.map((line) => `    ${line}\n`).join("")}`;
  });
  const execute = (step: string) => {
    engine.store = store;
    return JSON.parse(engine.execute(step));
  };
  const deployed = execute(
    JSON.stringify({ op: "deploy", name: "con_t", code: [DECLARATIONS, ...functions].join("\n") }),
  );
  if (deployed.status !== 0) throw new Error(deployed.message);
  const call = (index: number, argument = "null") =>
    execute(`{"op":"call","contract":"con_t","function":"f${index}","kwargs":{"x":${argument}}}`);
  return { store, call };
}

export const outcome = (receipt): string =>
  receipt.status === 0 ? receipt.result : `${receipt.error}: ${receipt.message}`;

/** Runs each row's snippet on an empty state, and gives the row with the outcome in place of the expected one. */
export function outcomes(rows: readonly (readonly [string, unknown])[]): [string, string][] {
  const { store, call } = contract(rows.map(([snippet]) => snippet));
  return rows.map(([snippet], index) => {
    const receipt = call(index);
    store.apply(new Map(Object.keys(receipt.writes ?? {}).map((key) => [key, null])));
    return [snippet, outcome(receipt)];
  });
}
