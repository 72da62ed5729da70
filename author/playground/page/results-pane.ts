// The tabs beside the forms: receipts, state, and the compiled code of the function that the cursor is in.
import type { Form } from "../worker/listings.js";
import type { CodePane } from "./code-pane.js";
import { byId, fill, hint, make, selectTab, steerTabs } from "./dom.js";
import { showReceipts, tableOf } from "./receipts.js";
import { coalesced } from "./remote.js";
import type { Session } from "./session.js";

type View = "receipts" | "state" | Form;

const PANELS: Readonly<Record<View, string>> = {
  receipts: "receipts",
  state: "state",
  bytecode: "listing",
  wat: "listing",
};

export function showResults(session: Session, code: CodePane): void {
  let view: View = "receipts";
  const filter = byId<HTMLInputElement>("filter");
  const routine = byId<HTMLSelectElement>("routine");

  const drawState = coalesced(async () => {
    if (view !== "state") return;
    const rows = await session.runner.ask("state", filter.value);
    const none = filter.value ? "No key has that in it." : "Nothing is stored.";
    fill(byId("rows"), ...(rows.count > 0 ? tableOf(rows) : [hint(none)]));
  });

  let drawn = "";
  const drawListing = coalesced(async () => {
    if (view !== "bytecode" && view !== "wat") return;
    const listing = await session.analyser.ask("listingAt", session.contract.source, code.editor.line, view);
    const text = listing?.text ?? "The contract has errors.";
    fill(routine, ...(listing?.routines ?? []).map(({ name, line }) => make("option", { value: String(line) }, name)));
    routine.selectedIndex = listing?.chosen ?? -1;
    if (text === drawn) return;
    byId("compiled").textContent = drawn = text;
    byId("compiled").scrollTo(0, 0);
  });

  const tabs = byId("views");
  steerTabs(tabs);
  for (const name of Object.keys(PANELS) as View[]) {
    byId(`view-${name}`).onclick = () => {
      view = name;
      selectTab(tabs, byId(`view-${name}`));
      for (const panel of Object.values(PANELS)) byId(panel).hidden = panel !== PANELS[name];
      void drawState();
      void drawListing();
    };
  }
  filter.oninput = drawState;
  routine.onchange = () => code.editor.goTo({ line: Number(routine.value) - 1, character: 0 });
  session.on(["outcomes"], drawState);
  session.on(["work", "cursor"], drawListing);
  showReceipts(session, (contract, line) => code.reveal(contract, line));
}
