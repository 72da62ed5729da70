// A narrow window shows one pane at a time. style.css does the rest.
import { byId } from "./dom.js";
import { remember, setting } from "./storage.js";

export const PANES = ["code", "call", "results"] as const;

export function showPane(shown: (typeof PANES)[number]): void {
  document.body.dataset.pane = shown;
  for (const pane of PANES) byId(`show-${pane}`).ariaPressed = String(pane === shown);
}

/** The colours follow the system's until the author chooses. */
export function startLayout(): void {
  for (const pane of PANES) byId(`show-${pane}`).onclick = () => showPane(pane);
  const { dataset } = document.documentElement;
  dataset.theme = setting("theme") ?? "";
  byId("theme").onclick = () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    remember("theme", dataset.theme);
  };
}
