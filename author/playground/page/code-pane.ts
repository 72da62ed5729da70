// The tabs of the contracts, the editor, and the list of problems.
import type { Diagnostic } from "vscode-languageserver";
import { CONTRACT_NAME, type Contract, MOST_CONTRACTS, type Transaction } from "../work.js";
import { button, byId, fill, grouped, make, selectTab, steerTabs } from "./dom.js";
import { Editor, isError } from "./editor.js";
import { NEW_SOURCE } from "./examples.js";
import { showPane } from "./layout.js";
import { notify } from "./notices.js";
import type { Session } from "./session.js";

/** Adds a contract under its name or, if that is taken, the first with a number after it that is not. */
export function addContract(session: Session, { name, source }: Contract): void {
  const taken = new Set(session.work.contracts.map((each) => each.name));
  if (taken.size >= MOST_CONTRACTS) {
    notify("contracts", `${name} was not added: a project holds ${MOST_CONTRACTS} contracts.`);
    return;
  }
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name.slice(0, 60)}_${count}`;
  session.change((work) => {
    work.contracts.push({ name: free, source });
    work.open = free;
  });
}

export class CodePane {
  readonly editor: Editor;
  /** The transaction whose failure or dearest line was last brought into view. */
  #followed: Transaction | undefined;

  constructor(private readonly session: Session) {
    this.editor = new Editor(byId("editor"), {
      edited: (source) => session.edited(source),
      moved: () => session.emit("cursor"),
      hover: (source, position) => session.analyser.ask("hover", source, position),
    });
    steerTabs(byId("contracts"));
    byId("add").onclick = () => addContract(session, { name: "con_new", source: NEW_SOURCE });
    byId("remove").onclick = () => this.#remove();
    byId("rename").onclick = () => this.#askForName();
    session.on(["work"], () => this.editor.show(session.contract));
    session.on(["work", "analysis"], () => this.#drawTabs());
    session.on(["work", "analysis"], () => this.#drawProblems());
    session.on(["work", "inspection", "status"], () => this.#mark());
  }

  /** Puts the cursor on a line of a contract, counted from 1. */
  reveal(contract: string, line: number, character?: number): void {
    this.session.show(contract);
    showPane("code");
    const indentation = this.session.contract.source.split("\n")[line - 1]?.search(/\S|$/) ?? 0;
    this.editor.goTo({ line: line - 1, character: character ?? indentation });
    this.editor.focus();
  }

  #drawTabs(): void {
    const { work, analyses, contract: open } = this.session;
    const tabs = work.contracts.map((contract) => {
      const { name } = contract;
      const tab = button(name, () => this.session.show(name), { id: `tab-${name}`, role: "tab" });
      const errors = analyses.get(contract)?.diagnostics.filter(isError).length;
      if (errors) tab.append(make("span.badge", { title: "Errors" }, String(errors)));
      return tab;
    });
    fill(byId("contracts"), ...tabs);
    const selected = tabs[work.contracts.indexOf(open)];
    selectTab(byId("contracts"), selected);
    selected.scrollIntoView({ block: "nearest", inline: "nearest" });
    byId<HTMLButtonElement>("remove").disabled = tabs.length === 1;
  }

  #drawProblems(): void {
    const { contract, analyses } = this.session;
    const diagnostics = analyses.get(contract)?.diagnostics;
    const rowOf = (diagnostic: Diagnostic): HTMLElement => {
      const { line, character } = diagnostic.range.start;
      return make(
        `button.problem.${isError(diagnostic) ? "error" : "warning"}`,
        { onclick: () => this.reveal(contract.name, line + 1, character) },
        make("b", {}, `${diagnostic.code}`),
        make("span.place", {}, `line ${line + 1}`),
        make("span", {}, `${diagnostic.message}`),
      );
    };
    this.editor.underline(diagnostics ?? []);
    const none = make("p.clean", {}, diagnostics ? "No problems" : "Checking…");
    fill(byId("problems"), ...(diagnostics?.length ? diagnostics.map(rowOf) : [none]));
  }

  #mark(): void {
    const { contract, inspection, outcomes, work, selected, status } = this.session;
    // The marks move with the text until the run that is on its way replaces them.
    if (status === "running" && !this.session.isCurrent(contract)) return;
    const outcome = this.session.isCurrent(contract) ? outcomes.get(work.transactions[selected]) : undefined;
    const gas = new Map<number, number>();
    for (const { contract: name, line, gas: spent } of outcome ? inspection.lines : []) {
      if (name === contract.name) gas.set(line, (gas.get(line) ?? 0) + spent);
    }
    const frame = outcome?.traceback.findLast((each) => each.contract === contract.name);
    this.editor.mark({ gas, failure: frame && { line: frame.line, message: outcome!.summary.slice(0, 300) } });
    const line = frame?.line ?? [...gas].sort(([, first], [, second]) => second - first)[0]?.[0];
    if (line && this.#followed !== work.transactions[selected]) {
      this.#followed = work.transactions[selected];
      this.editor.bringIntoView(line);
    }
    const extent = inspection.cutAt ? `The first ${grouped(inspection.cutAt)} gas` : "Gas";
    byId("gas-note").textContent = gas.size > 0 ? `${extent} of transaction ${selected + 1}, by line` : "";
  }

  #remove(): void {
    const { name } = this.session.contract;
    this.session.change((work) => {
      work.contracts = work.contracts.filter((contract) => contract.name !== name);
      work.transactions = work.transactions.filter(({ contract }) => contract !== name);
    }, `${name} and its transactions are removed.`);
  }

  #askForName(): void {
    const { contract, work } = this.session;
    const input = byId<HTMLInputElement>("new-name");
    const check = (): void => {
      const isTaken = work.contracts.some((other) => other !== contract && other.name === input.value);
      const fault = !CONTRACT_NAME.test(input.value) && "Use up to 64 of a to z, digits and _, such as con_auction";
      input.setCustomValidity(fault || (isTaken ? "Another contract has that name" : ""));
    };
    input.value = contract.name;
    input.oninput = check;
    check();
    input.form!.onsubmit = () =>
      this.session.change(() => {
        for (const sent of work.transactions) if (sent.contract === contract.name) sent.contract = input.value;
        contract.name = work.open = input.value;
      });
    byId<HTMLDialogElement>("naming").showModal();
    input.select();
  }
}
