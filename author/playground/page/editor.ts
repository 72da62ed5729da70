import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Diagnostic, Position } from "vscode-languageserver";
import type { Contract } from "../work.js";
import { make } from "./dom.js";
import { theme } from "./editor-theme.js";
import { type Marks, marks, setMarks } from "./marks.js";
import { wrapping } from "./wrapping.js";

export interface EditorListener {
  edited(source: string): void;
  moved(): void;
  hover(source: string, position: Position): Promise<string | undefined>;
}

export const isError = ({ severity }: Diagnostic): boolean => severity === 1;

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** Each contract keeps its cursor and its history while another is shown. */
  readonly #states = new WeakMap<Contract, EditorState>();
  #shown: Contract | undefined;

  constructor(host: HTMLElement, listener: EditorListener) {
    const prices = hoverTooltip(async ({ state: { doc } }, pos) => {
      const { number, from } = doc.lineAt(pos);
      const text = await listener.hover(doc.toString(), { line: number - 1, character: pos - from });
      return text ? { pos, above: true, create: () => ({ dom: make("pre.price", {}, text) }) } : null;
    });
    // Mod-Enter is the page's. Escape must reach CodeMirror even over a selection, for it lets the next Tab leave.
    const usual = defaultKeymap.filter(({ key }) => key !== "Mod-Enter" && key !== "Escape");
    const keys = [...closeBracketsKeymap, ...usual, ...historyKeymap, ...searchKeymap, indentWithTab];
    this.#extensions = [
      [lineNumbers(), marks, highlightActiveLine(), highlightActiveLineGutter(), highlightSpecialChars(), theme],
      [pythonLanguage, indentUnit.of("    "), indentOnInput(), bracketMatching(), closeBrackets(), history(), prices],
      wrapping,
      keymap.of([{ key: "F8", run: nextDiagnostic }, ...keys]),
      EditorView.contentAttributes.of({ "aria-label": "The contract's source" }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) listener.edited(state.doc.toString());
        else if (selectionSet) listener.moved();
      }),
    ];
    // In a shadow root CodeMirror adopts its style sheets, so the page's policy need not allow inline styles.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({ parent: root, root });
  }

  /** The cursor's line, from 1. */
  get line(): number {
    const { doc, selection } = this.#view.state;
    return doc.lineAt(selection.main.head).number;
  }

  show(contract: Contract): void {
    if (this.#shown === contract) return;
    if (this.#shown) this.#states.set(this.#shown, this.#view.state);
    this.#shown = contract;
    const state =
      this.#states.get(contract) ?? EditorState.create({ doc: contract.source, extensions: this.#extensions });
    this.#view.setState(state);
    this.#view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head, { y: "center" }) });
  }

  focus(): void {
    this.#view.focus();
  }

  goTo(position: Position): void {
    const anchor = this.#offsetOf(position);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }

  /** Scrolls to a line, counted from 1, unless the author is typing. */
  bringIntoView(line: number): void {
    const effects = EditorView.scrollIntoView(this.#offsetOf({ line: line - 1, character: 0 }), { yMargin: 120 });
    if (!this.#view.hasFocus) this.#view.dispatch({ effects });
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    const placed = diagnostics.map((diagnostic) => ({
      from: this.#offsetOf(diagnostic.range.start),
      to: this.#offsetOf(diagnostic.range.end),
      severity: isError(diagnostic) ? ("error" as const) : ("warning" as const),
      message: `${diagnostic.code}: ${diagnostic.message}`,
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, placed));
  }

  mark(given: Marks): void {
    this.#view.dispatch({ effects: setMarks.of(given) });
  }

  #offsetOf({ line, character }: Position): number {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.min(Math.max(line + 1, 1), doc.lines));
    return Math.min(from + character, to);
  }
}
