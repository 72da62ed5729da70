// The colours are style.css's variables, which reach into the editor's shadow root.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], color: "var(--keyword)" },
  { tag: [tags.string, tags.special(tags.string), tags.escape], color: "var(--string)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.meta, color: "var(--accent)" },
  { tag: tags.function(tags.definition(tags.variableName)), color: "var(--name)", fontWeight: "600" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: "var(--name)" },
]);

const raised = { background: "var(--raised)", color: "var(--text)" };

const layout = EditorView.theme({
  "&": { height: "100%", color: "var(--text)", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--text)", padding: "8px 0" },
  ".cm-line": { padding: "0 6px 0 calc(10px + var(--hang, 0ch))", textIndent: "calc(-1 * var(--hang, 0ch))" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--faint)", border: "none" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "transparent" },
  "&.cm-focused .cm-activeLine": { background: "var(--wash)" },
  ".cm-activeLineGutter": { color: "var(--text)" },
  ".cm-specialChar": { color: "var(--bad)" },
  ".cm-gas": { width: "4.2em", borderRight: "1px solid var(--line)" },
  ".gas": {
    display: "block",
    paddingRight: "6px",
    textAlign: "right",
    fontSize: "0.85em",
    lineHeight: "1.88",
    color: "var(--text)",
    background: "linear-gradient(to left, var(--heat) var(--share), transparent var(--share))",
  },
  ".failed, &.cm-focused .failed, .failure": { background: "var(--bad-wash)" },
  ".failure": { padding: "0 10px 4px 2.5em", color: "var(--bad)", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
  ".cm-tooltip": { ...raised, border: "1px solid var(--line)", borderRadius: "6px", maxWidth: "min(38em, 90vw)" },
  ".cm-diagnostic": { fontFamily: "var(--sans)" },
  ".price": { margin: "0", padding: "6px 10px", font: "inherit", fontFamily: "var(--mono)", whiteSpace: "pre-wrap" },
  ".cm-panels": { ...raised, borderColor: "var(--line)" },
  ".cm-textfield, .cm-button": { ...raised, border: "1px solid var(--edge)", borderRadius: "4px", fontSize: "90%" },
  ".cm-panel.cm-search [name=close]": { color: "var(--text)" },
  ".cm-searchMatch": { background: "var(--heat)" },
});

export const theme: Extension = [layout, syntaxHighlighting(highlighting)];
