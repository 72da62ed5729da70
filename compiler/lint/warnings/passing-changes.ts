// W009: a change that was meant to last, made to something that does not.
import { allParameters, type Expression, type FunctionDef, type Name, type Node, quote } from "../../syntax/index.js";
import { isAmong, isHash, type Meanings, type Site } from "../meanings/index.js";
import type { Report } from "../report.js";
import { MUTATORS } from "./lost-changes.js";

type NameSite = Site & { readonly node: Name; readonly within: FunctionDef };

const KEEP_IN_STORE = "keep it in a Variable or a Hash";

/** The uses in functions of each name that is bound in a scope of this kind, in the order of evaluation. */
function usesByName(sites: readonly Site[], isWanted: (name: Name) => boolean): Map<string, NameSite[]> {
  const uses = new Map<string, NameSite[]>();
  for (const site of sites) {
    if (site.node.kind !== "Name" || !site.within || !isWanted(site.node)) continue;
    if (!uses.has(site.node.name)) uses.set(site.node.name, []);
    uses.get(site.node.name)!.push(site as NameSite);
  }
  return uses;
}

const isRead = ({ isTarget, parent }: Site): boolean => !isTarget || parent?.kind === "AugAssign";

/** An assignment in a function makes a local variable, whatever the top level means by the name. */
function checkHiding(name: string, uses: readonly NameSite[], { globals, meaningOf }: Meanings, report: Report): void {
  const first = uses.find(({ isTarget }) => isTarget);
  const global = globals.get(name);
  const statement = first?.parent;
  if (!first || !globals.has(name) || (statement?.kind !== "Assign" && statement?.kind !== "AugAssign")) return;
  const fails = isRead(uses[0]) && !uses[0].loop;
  const isUnread = uses.every(({ isTarget }) => isTarget);
  const effect = fails ? "so reading it first raises UnboundLocalError" : "and changes nothing else";
  const opening = `This makes ${quote(name)} a local variable, ${effect}`;
  if (global?.kind === "store") {
    // A local that the function goes on to read, and that holds a container, is a name used twice and no more.
    const isContainer = !isAmong(meaningOf(statement.value), ["Str", "Int", "Decimal", "Bool"]);
    if (!fails && !isUnread && isContainer) return;
    report("W009", first.node, `${opening}; to change the store, ${isHash(global) ? "assign to a key" : "call set()"}`);
  } else if (global?.kind === "value" && (fails || isUnread)) {
    report("W009", first.node, `${opening}; to change a value for later transactions, ${KEEP_IN_STORE}`);
  }
}

/** `balance = balances[who]`, then `balance -= amount`, and nothing more. */
function checkWriteBack(uses: readonly NameSite[], { meaningOf }: Meanings, report: Report): void {
  const last = uses.at(-1)!;
  const [{ parent: loading }] = uses;
  if (loading?.kind !== "Assign" || last.parent?.kind !== "AugAssign" || !last.isTarget) return;
  const { value } = loading;
  const callee = value.kind === "Call" ? meaningOf(value.callee) : undefined;
  const receiver = callee?.kind === "native" && callee.native.name === "get" ? callee.receiver : undefined;
  const store = value.kind === "Subscript" ? meaningOf(value.value) : receiver;
  if (store?.kind !== "store" || last.parent.value.kind === "List") return;
  if (last.loop && uses.some(({ loop, isTarget }) => loop === last.loop && !isTarget)) return;
  // A list that was passed on earlier sees `+=`, which changes it in place.
  if (last.parent.operator === "+" && uses.some(({ parent, isTarget }) => !isTarget && parent?.kind !== "Compare"))
    return;
  report(
    "W002",
    last.parent,
    "This changes a copy of a stored value, and the change is lost; write it back to the store",
  );
}

/** A list or a dict at the top level is made afresh for each transaction. */
function checkGlobalChanges(meanings: Meanings, report: Report): void {
  const { sites, scopeOf, meaningOf } = meanings;
  const changes = new Map<Expression, Node>();
  for (const { node, parent, isTarget } of sites) {
    const isMutation =
      node.kind === "Attribute" && MUTATORS.has(node.name) && parent?.kind === "Call" && parent.callee === node;
    if (!isMutation && !(node.kind === "Subscript" && isTarget)) continue;
    let base = node.value;
    while (base.kind === "Subscript") base = base.value;
    changes.set(base, node);
  }
  // A function that the top level calls may be filling in a table.
  if (sites.some(({ node, within }) => !within && meaningOf(node as Expression)?.kind === "function")) return;
  const isContainer = (name: Name): boolean =>
    scopeOf(name) === "module" && isAmong(meaningOf(name), ["List", "Dict", "Set", "ByteArray"]);
  for (const [name, uses] of usesByName(sites, isContainer)) {
    const isPrivate = ({ within }: NameSite): boolean => within.decorators.length === 0;
    // Private functions that both fill and read it have a cache, or room to work in.
    const isScratch = uses.some((use) => isPrivate(use) && !changes.has(use.node));
    for (const use of uses) {
      if (!changes.has(use.node) || (isScratch && isPrivate(use))) continue;
      report(
        "W009",
        use.node,
        `${quote(name)} is made afresh for each transaction, so this change does not last; ${KEEP_IN_STORE}`,
      );
    }
  }
}

export function checkPassingChanges(meanings: Meanings, report: Report): void {
  const byFunction = new Map<FunctionDef | undefined, Site[]>();
  for (const site of meanings.sites) {
    if (!byFunction.has(site.within)) byFunction.set(site.within, []);
    byFunction.get(site.within)!.push(site);
  }
  for (const [definition, sites] of byFunction) {
    const parameters = new Set(definition && allParameters(definition.parameters).map(({ name }) => name));
    for (const [name, uses] of usesByName(sites, (each) => meanings.scopeOf(each) === "function")) {
      if (parameters.has(name)) continue;
      checkHiding(name, uses, meanings, report);
      checkWriteBack(uses, meanings, report);
    }
  }
  checkGlobalChanges(meanings, report);
}
