// What a transaction left in the editor: gas beside each line, and the error under the line that raised it.
import { type Extension, RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter, WidgetType } from "@codemirror/view";
import { grouped, make } from "./dom.js";

export interface Marks {
  readonly gas: ReadonlyMap<number, number>;
  readonly failure?: { readonly line: number; readonly message: string };
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

class GasMarker extends GutterMarker {
  /** `share` is of the dearest line's gas. */
  constructor(
    private readonly gas: number,
    private readonly share: number,
  ) {
    super();
  }

  override toDOM(): Node {
    const { gas } = this;
    const marker = make("span.gas", { title: `${grouped(gas)} gas` }, gas < 1e5 ? grouped(gas) : compact.format(gas));
    marker.style.setProperty("--share", `${Math.ceil(100 * this.share)}%`);
    return marker;
  }
}

class FailureWidget extends WidgetType {
  constructor(private readonly message: string) {
    super();
  }

  toDOM(): HTMLElement {
    return make("div.failure", {}, this.message);
  }
}

interface Placed {
  readonly gas: RangeSet<GutterMarker>;
  readonly failure: DecorationSet;
}

function place({ gas, failure }: Marks, text: Text): Placed {
  const most = [...gas.values()].reduce((first, second) => Math.max(first, second), 0);
  const exists = (line: number): boolean => line >= 1 && line <= text.lines;
  const markers = [...gas]
    .filter(([line]) => exists(line))
    .map(([line, spent]) => new GasMarker(spent, spent / most).range(text.line(line).from));
  if (!failure || !exists(failure.line)) return { gas: RangeSet.of(markers, true), failure: Decoration.none };
  const { from, to } = text.line(failure.line);
  const widget = Decoration.widget({ widget: new FailureWidget(failure.message), block: true, side: 1 });
  return {
    gas: RangeSet.of(markers, true),
    failure: Decoration.set([Decoration.line({ class: "failed" }).range(from), widget.range(to)]),
  };
}

export const setMarks = StateEffect.define<Marks>();

const placed = StateField.define<Placed>({
  create: () => ({ gas: RangeSet.empty, failure: Decoration.none }),
  update({ gas, failure }, { effects, changes, newDoc }) {
    const given = effects.find((effect) => effect.is(setMarks));
    return given ? place(given.value, newDoc) : { gas: gas.map(changes), failure: failure.map(changes) };
  },
  provide: (field) => EditorView.decorations.from(field, ({ failure }) => failure),
});

export const marks: Extension = [placed, gutter({ class: "cm-gas", markers: ({ state }) => state.field(placed).gas })];
