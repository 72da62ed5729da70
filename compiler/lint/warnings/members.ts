// W011 for an attribute that is not there or cannot be assigned, and W014 for what another contract lacks.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import { nearest, remedyFor } from "../../spelling.js";
import { type Attribute, type Call, type Position, quote } from "../../syntax/index.js";
import {
  capitalized,
  howToRead,
  type Meaning,
  type Meanings,
  memberNamesOf,
  ownersOf,
  phraseFor,
  textOf,
} from "../meanings/index.js";
import type { Report } from "../report.js";
import { argumentOf } from "../shapes.js";

/** Names from Python's own library and from other chains, which no spelling would lead to their equivalents here. */
const HABITS: readonly (readonly [owners: RegExp, names: string, remedy: string])[] = [
  [/^Context$/, "sender origin", "write ctx.caller, or ctx.signer for the account that signed"],
  [/^(Context|Datetime|DatetimeLibrary)$/, "now utcnow today timestamp time", "the block's time is the name 'now'"],
  [/^Context$/, "block_num block_hash chain_id", "it is a name of its own, without 'ctx.'"],
  [/Hash$/, "get", "read a key with a subscript, which gives the default if nothing is stored"],
  [/Hash$/, "set update", "assign to a subscript"],
  [/Hash$/, "pop delete remove", "assign None to a subscript"],
  [/Hash$/, "keys items values", "all() gives the values, and the keys must be kept in a list"],
  [/^Timedelta$/, "total_seconds", "'seconds' is the whole span"],
  [/^Event$/, "emit", "call the event itself"],
];

function remedyForMember(receiver: Meaning, owner: KindName, name: string): string {
  const habit = HABITS.find(([owners, names]) => owners.test(owner) && names.split(" ").includes(name));
  if (habit) return habit[2];
  const names = memberNamesOf(owner);
  return (nearest(name, names) === undefined && howToRead(receiver)) || remedyFor(name, names);
}

export function checkExport(
  contract: Meaning | undefined,
  name: string | undefined,
  at: Position,
  report: Report,
): void {
  if (contract?.kind !== "contract" || !contract.surface || name === undefined) return;
  const { exports } = contract.surface;
  if (exports.has(name)) return;
  const remedy = contract.surface.stores.has(name)
    ? "read a store with ForeignHash or ForeignVariable"
    : remedyFor(name, exports);
  report("W014", at, `${capitalized(phraseFor(contract))} does not export ${quote(name)}; ${remedy}`);
}

function checkRead(node: Attribute, { meaningOf }: Meanings, report: Report): void {
  const receiver = meaningOf(node.value);
  checkExport(receiver, node.name, node, report);
  const owners = receiver && ownersOf(receiver);
  if (!receiver || !owners || meaningOf(node)) return;
  // Xian's `bytes` and `bytearray` stand in for the types, and have none of their methods.
  const isStandIn = receiver.kind === "type" && (receiver.of === "Bytes" || receiver.of === "ByteArray");
  const isMember = owners.some((owner) => memberNamesOf(owner).has(node.name));
  if (isMember && !isStandIn) return;
  let remedy = owners.length > 1 ? "check its spelling" : remedyForMember(receiver, owners[0], node.name);
  if (isMember) remedy = `call it on a value, as in b"".${node.name}(...)`;
  const fault = `${capitalized(phraseFor(receiver))} has no attribute ${quote(node.name)}`;
  report("W011", node, `${fault}, so this raises AttributeError; ${remedy}`);
}

function checkAssignment(node: Attribute, { meaningOf }: Meanings, report: Report): void {
  const receiver = meaningOf(node.value);
  if (node.name === "owner" && (!receiver || (receiver.kind === "library" && receiver.of === "Context"))) return;
  const remedy =
    receiver?.kind === "store" && receiver.of === "Variable" ? "call set()" : "keep the value in a store or a dict";
  report("W011", node, `No attribute but ctx.owner can be assigned to, so this fails; ${remedy}`);
}

/** A foreign store with a wrong name is no error when it runs: it reads as None for ever. */
function checkForeignStore(call: Call, of: string, { meaningOf, contractNamed }: Meanings, report: Report): void {
  const [contract, name] = ["foreign_contract", "foreign_name"].map((keyword) =>
    textOf(meaningOf(argumentOf(call, undefined, keyword))),
  );
  const stores = contract === undefined ? undefined : contractNamed(contract).surface?.stores;
  // Names such as `__owner__` are the keys that a deployment writes, and a name with a colon reaches into a Hash.
  if (!stores || name === undefined || /^__|:/.test(name)) return;
  const kind = stores.get(name);
  if (kind && of.endsWith(kind)) return;
  const remedy = kind === "Hash" || kind === "Variable" ? `use Foreign${kind}` : remedyFor(name, stores);
  const fault = `The contract ${quote(contract!)} has no ${of.slice("Foreign".length)} ${quote(name)}`;
  report("W014", call, `${fault}, so this always reads as None; ${remedy}`);
}

export function checkMembers(meanings: Meanings, report: Report): void {
  for (const { node, isTarget } of meanings.sites) {
    if (node.kind === "Attribute") (isTarget ? checkAssignment : checkRead)(node, meanings, report);
    if (node.kind !== "Call") continue;
    const callee = meanings.meaningOf(node.callee);
    if (callee?.kind === "type" && callee.of.startsWith("Foreign"))
      checkForeignStore(node, callee.of, meanings, report);
  }
}
