// The list of transactions, newest first, with the receipt of the selected one open.
import type { Transaction } from "../work.js";
import type { Outcome, Rows } from "../worker/outcomes.js";
import { button, byId, type Child, download, fill, grouped, hint, make } from "./dom.js";
import type { Session } from "./session.js";

type Reveal = (contract: string, line: number) => void;

export const costOf = ({ cost }: Outcome): Child =>
  cost && make("span.cost", {}, `${grouped(cost.gas)} gas · ${grouped(cost.chi)} chi`);

/** A key may break after a dot or a colon. */
const breakable = (key: string): Child[] => key.split(/(?<=[.:])/).flatMap((part) => [part, make("wbr")]);

export function tableOf({ rows, count }: Rows): Child[] {
  const cells = rows.map(([key, value]) =>
    make("tr", {}, make("th", { scope: "row" }, ...breakable(key)), make("td", {}, value)),
  );
  return [make("table", {}, ...cells), count > rows.length && hint(`and ${grouped(count - rows.length)} more`)];
}

const section = (title: string, rows: Rows): Child[] =>
  rows.count > 0 ? [make("h3", {}, title), ...tableOf(rows)] : [];

function detailsOf(session: Session, outcome: Outcome, reveal: Reveal): Child[] {
  const frames = outcome.traceback.map(({ contract, function: name, line, text }) =>
    make(
      "button.frame",
      { onclick: () => reveal(contract, line), disabled: !text },
      make("span.place", {}, `${contract}, line ${line}, in ${name}`),
      make("code", {}, text),
    ),
  );
  return [
    make("h3", {}, outcome.succeeded ? "Result" : "Error"),
    make(`pre.${outcome.succeeded ? "result" : "bad"}`, {}, outcome.summary),
    ...frames,
    ...section("Writes", outcome.writes),
    ...section("Events", outcome.events),
    outcome.cost &&
      button("Download the receipt", () => download("receipt.json", `${session.inspection.receipt}\n`), {
        id: "download-receipt",
        className: "link",
        disabled: true,
      }),
  ];
}

function itemOf(session: Session, sent: Transaction, index: number, reveal: Reveal): HTMLElement {
  const outcome = session.outcomes.get(sent);
  const isOpen = index === session.selected;
  const [kind, word] = outcome ? (outcome.succeeded ? ["succeeded", "✓"] : ["failed", "✕"]) : ["unrun", "·"];
  const heading = make(
    "button.heading",
    { id: `receipt-${index + 1}`, ariaExpanded: String(isOpen), onclick: () => session.select(isOpen ? -1 : index) },
    make("span.verdict", { role: "img", ariaLabel: outcome ? kind : "not run" }, word),
    make(
      "code",
      {},
      outcome?.title ?? (sent.function ? `${sent.contract}.${sent.function}` : `Deploy ${sent.contract}`),
    ),
    make("span.facts", {}, make("span", {}, `#${index + 1} · ${sent.signer}`), outcome && costOf(outcome)),
  );
  const remove = (): void =>
    session.change((work) => work.transactions.splice(index, 1), `Transaction ${index + 1} is removed.`);
  return make(
    `li.receipt.${kind}`,
    {},
    heading,
    button("×", remove, { className: "quiet", ariaLabel: `Remove transaction ${index + 1}`, title: "Remove" }),
    isOpen &&
      outcome &&
      make("div.body", {}, ...detailsOf(session, outcome, reveal), make("span.when", {}, `now = ${sent.time}`)),
  );
}

export function showReceipts(session: Session, reveal: Reveal): void {
  session.on(["outcomes"], () => {
    const items = session.work.transactions.map((sent, index) => itemOf(session, sent, index, reveal)).reverse();
    const clear = (): void => session.change((work) => work.transactions.splice(0), "All transactions are removed.");
    if (items.length === 0) fill(byId("receipts"), hint("Deploy a contract, and its receipt appears here."));
    else fill(byId("receipts"), make("ol", {}, ...items), button("Remove all", clear, { className: "link" }));
  });
  session.on(["inspection"], () => {
    const link = document.querySelector<HTMLButtonElement>("#download-receipt");
    if (link) link.disabled = !session.inspection.receipt;
  });
}
