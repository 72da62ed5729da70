import { setTimeout } from "node:timers/promises";
import { decoded } from "../../support/nodes.js";

export const NOTEBOOK = `notes = Hash()
Noted = LogEvent("Noted", {"key": indexed(str), "value": (str, int)})

@export
def note(key: str, value: Any):
    notes[key] = value
    Noted({"key": key, "value": str(value)[:100]})
    return value

@export
def fail():
    assert False, "No \\x00 way"

@export
def odd(name: str):
    for key in ["nul\\x00", "back\\\\u0000", "50%_", "a/limit=1", "k" * 1000 + "1", "k" * 1000 + "2"]:
        notes[key] = [key, "\\ud800", 10 ** 400, {"__fixed__": "1"}]
    LogEvent(name, {"text": str})({"text": "\\x00'); DROP TABLE blocks; --"})
`;

/** A client of a node's history, for one sender. */
export function historyClient(rpc, sender) {
  return {
    async ask(path) {
      const text = await rpc.query(path);
      return text && JSON.parse(text);
    },
    async send(...call) {
      const bytes = call[0] instanceof Uint8Array ? call[0] : sender.sign(call[0], call[1], call[2], 100_000);
      const { hash, height, check_tx, tx_result } = await rpc.broadcast("commit", bytes);
      if (check_tx.code !== 0) throw new Error(check_tx.log);
      return { hash, height: Number(height), result: decoded(tx_result.data) };
    },
  };
}

export async function eventually(probe) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await setTimeout(50)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${probe}`);
}

/** The whole of an index, as its queries give it. */
export async function everything(ask) {
  const blocks = await ask("/blocks/limit=1000");
  const paths = [
    "/recent_events/limit=1000",
    "/addresses",
    "/token_contracts",
    "/state/con_notes.",
    "/state/currency.",
  ];
  for (const { height } of blocks) paths.push(`/txs_for_block/${height}`, `/state_for_block/${height}`);
  const answers = { blocks };
  for (const path of paths) answers[path] = await ask(path);
  return answers;
}
