// Indentation is Python's structure, so the rest of a wrapped line hangs to the right of the line's start.
import type { Extension, Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

const MOST_COLUMNS = 16;

const HANGS = Array.from({ length: MOST_COLUMNS + 1 }, (_, columns) =>
  Decoration.line({ attributes: { style: `--hang: ${columns + 2}ch` } }),
);

function hangsIn({ viewport, state: { doc } }: EditorView): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    ranges.push(HANGS[Math.min(text.search(/[^ ]|$/), MOST_COLUMNS)].range(from));
  }
  return Decoration.set(ranges);
}

const hanging = ViewPlugin.define(
  (view) => ({
    hangs: hangsIn(view),
    update({ docChanged, viewportChanged }: ViewUpdate): void {
      if (docChanged || viewportChanged) this.hangs = hangsIn(view);
    },
  }),
  { decorations: ({ hangs }) => hangs },
);

export const wrapping: Extension = [EditorView.lineWrapping, hanging];
