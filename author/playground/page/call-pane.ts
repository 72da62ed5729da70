// Who sends a transaction and when, and a form for the open contract's deployment and for each of its exports.
import type { FunctionAbi } from "../../../compiler/index.js";
import type { Contract, Sender, Transaction } from "../work.js";
import type { Analysis } from "../worker/services.js";
import type { Unsent } from "../worker/steps.js";
import { byId, fill, hint, make } from "./dom.js";
import { costOf } from "./receipts.js";
import type { Session } from "./session.js";

const SENDER_FIELDS: readonly (keyof Sender)[] = ["signer", "time", "chi"];
const SKIPS_MS = { hour: 3_600_000, day: 86_400_000, week: 604_800_000 };

/** `called` is undefined for the deployment. */
interface Form {
  readonly called: string | undefined;
  readonly element: HTMLDetailsElement;
  readonly submit: HTMLButtonElement;
  readonly output: HTMLElement;
}

export class CallPane {
  #forms: Form[] = [];
  /** The forms are made again only when this changes, so that what is being typed into them stays. */
  #drawn: { contract: Contract; signatures: string } | undefined;
  /** For each contract, what was typed into each field, by `function.parameter`, and whether each form is open. */
  readonly #drafts = new WeakMap<Contract, Map<string, string | boolean>>();

  constructor(private readonly session: Session) {
    for (const name of SENDER_FIELDS) {
      const input = byId<HTMLInputElement>(name);
      input.oninput = () => this.#setSender(name, input.value);
    }
    for (const [name, span] of Object.entries(SKIPS_MS)) byId(`skip-${name}`).onclick = () => this.#skip(span);
    session.on(["work"], () => {
      for (const name of SENDER_FIELDS) byId<HTMLInputElement>(name).value = session.work.sender[name];
    });
    session.on(["work", "analysis"], () => this.#drawForms());
    session.on(["outcomes"], () => this.#drawResults());
  }

  #setSender(name: keyof Sender, value: string): void {
    this.session.work.sender[name] = value;
    this.session.save();
    byId(name).ariaInvalid = null;
  }

  #skip(span: number): void {
    const input = byId<HTMLInputElement>("time");
    const later = new Date(Date.parse(`${input.value.trim().replace(/Z$/, "")}Z`) + span);
    if (Number.isNaN(later.getTime())) {
      input.ariaInvalid = "true";
      return;
    }
    input.value = later.toISOString().slice(0, 19);
    this.#setSender("time", input.value);
  }

  #latest(called: string | undefined): Transaction | undefined {
    const { work, contract } = this.session;
    return work.transactions.findLast((sent) => sent.contract === contract.name && sent.function === called);
  }

  #drawForms(): void {
    const { contract, analyses } = this.session;
    const analysis = analyses.get(contract);
    const isOther = this.#drawn?.contract !== contract;
    const abi = analysis?.abi;
    if (abi) {
      const signatures = JSON.stringify([abi.constructor, abi.functions]);
      if (!isOther && signatures === this.#drawn?.signatures) return;
      this.#drawn = { contract, signatures };
      this.#forms = [undefined, ...abi.functions].map((signature) => this.#formFor(signature, analysis));
      fill(byId("forms"), ...this.#forms.map(({ element }) => element));
      this.#drawResults();
    } else if (isOther) {
      this.#drawn = undefined;
      this.#forms = [];
      fill(byId("forms"), hint(analysis ? "The forms appear once the contract has no errors." : "Checking…"));
    }
  }

  #formFor(signature: FunctionAbi | undefined, { abi, examples }: Analysis): Form {
    const { contract, work, selected } = this.session;
    const called = signature?.name;
    const { parameters = [] } = signature ?? abi!.constructor ?? {};
    const drafts = this.#drafts.get(contract) ?? new Map<string, string | boolean>();
    this.#drafts.set(contract, drafts);
    const latest = this.#latest(called);
    const sentBefore = new Map(latest?.args);
    const inputs = parameters.map(({ name, annotation, optional }) => {
      const key = `${called}.${name}`;
      const input: HTMLInputElement = make<"input">("input", {
        name: `args.${name}`,
        value: String(drafts.get(key) ?? sentBefore.get(name) ?? ""),
        placeholder: optional ? "optional" : (examples.get(annotation) ?? ""),
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: false,
        oninput: () => drafts.set(key, input.value),
      });
      return input;
    });
    const labels = parameters.map(({ name, annotation }, index) =>
      make("label", {}, make("span", {}, name, " ", make("i", {}, annotation ?? "")), inputs[index]),
    );
    const submit = make("button.primary", {}, "Call");
    const output = make("output");
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      // An empty field leaves an optional parameter to its default.
      const given = parameters.flatMap(({ name, optional }, index): [string, string][] =>
        optional && inputs[index].value === "" ? [] : [[name, inputs[index].value]],
      );
      void this.#send(form, given, inputs);
    };
    const isFirstDue = called ? latest !== undefined && latest === work.transactions[selected] : !latest;
    const element = make(
      "details.card",
      { open: Boolean(drafts.get(String(called)) ?? isFirstDue) },
      make(
        "summary",
        {},
        make("b", {}, called ?? "Deploy"),
        make("span", {}, `(${parameters.map(({ name }) => name).join(", ")})`),
      ),
      make("form", { onsubmit, ariaLabel: called ?? "Deploy" }, ...labels, make("div.send", {}, submit, output)),
    );
    element.ontoggle = () => drafts.set(String(called), element.open);
    const form = { called, element, submit, output };
    return form;
  }

  async #send({ called, output }: Form, args: Transaction["args"], inputs: HTMLInputElement[]): Promise<void> {
    const { work, contract } = this.session;
    const fields = [...inputs, ...SENDER_FIELDS.map((name) => byId<HTMLInputElement>(name))];
    for (const field of fields) field.ariaInvalid = null;
    const refuse = ({ field, reason }: Unsent): void => {
      fill(output, make("span.bad", {}, reason));
      const input = fields.find(({ name }) => name === field);
      if (input) input.ariaInvalid = "true";
      input?.focus();
    };
    if (called && !this.#latest(undefined)) return refuse({ reason: `Deploy ${contract.name} first` });
    const unsent = await this.session.send({ ...work.sender, contract: contract.name, function: called, args });
    if (unsent) refuse(unsent);
  }

  /** Each form shows how its latest transaction ended. */
  #drawResults(): void {
    const { outcomes, work } = this.session;
    for (const { called, submit, output } of this.#forms) {
      const latest = this.#latest(called);
      const outcome = latest && outcomes.get(latest);
      if (!called) submit.textContent = latest ? "Deploy anew" : "Deploy";
      if (!outcome) fill(output);
      else {
        const summary = outcome.succeeded ? (called ? `→\u00a0${outcome.summary}` : "Deployed") : outcome.summary;
        fill(output, make(`span.${outcome.succeeded ? "good" : "bad"}`, {}, summary), costOf(outcome));
      }
    }
    const signers = new Set(["ann", "bea", "cy", "sys", ...work.transactions.map(({ signer }) => signer)]);
    fill(byId("signers"), ...Array.from(signers, (value) => make("option", { value })));
  }
}
