// The state key by which a chain allows or forbids the deployment of contracts that use `zk`.
import { asText, FALSE, Fault, fail, is, Kind, literal, NONE, small, TRUE, Value } from "../core";
import { readKey, readText } from "../state/overlay";
import { isKeyword } from "../state/store";
import { textLower } from "../text/case";
import { textStrip } from "../text/split";

const ON: StaticArray<string> = ["true", "1", "yes", "on"];
const OFF: StaticArray<string> = ["false", "0", "no", "off"];

function isAmong(value: Value, words: StaticArray<string>): bool {
  for (let index = 0; index < words.length; index++) if (isKeyword(value, words[index])) return true;
  return false;
}

function isEnabled(): bool {
  let value = readKey(asText(literal("__runtime_features.zk")));
  // Without the key, a chain forbids `zk` and any other engine allows it. Only a chain's state has its parameters.
  if (value == NONE) return !readText(asText(literal("__chain__")));
  if (is(value, Kind.Str)) value = textLower(textStrip(value, NONE));
  if (value == TRUE || value == small(1) || isAmong(value, ON)) return true;
  if (value == FALSE || value == small(0) || isAmong(value, OFF)) return false;
  fail(Fault.ValueError, "runtime feature 'zk' must be a boolean");
  return false;
}

export function requireZkEnabled(contract: Value): void {
  if (isEnabled()) return;
  fail(
    Fault.AssertionError,
    "contract '{s}' uses zk host syscalls, but the chain zk runtime feature is disabled",
    contract,
  );
}
