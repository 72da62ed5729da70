// Elements are made here, and a string among their children is always a text node.
export type Child = Node | string | false | undefined;

type Tags = HTMLElementTagNameMap;

const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** `selector` is a tag and its classes, as in `button.primary`. */
export function make<Tag extends keyof Tags>(
  selector: Tag | `${Tag}.${string}`,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const [tag, ...classes] = selector.split(".");
  const element = Object.assign(document.createElement(tag as Tag), properties);
  element.classList.add(...classes);
  element.append(...present(children));
  return element;
}

export const byId = <Found extends HTMLElement = HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;

/** Replaces the children. If one had the focus, its successor of the same `id` gets it. */
export function fill(parent: HTMLElement, ...children: Child[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren(...present(children));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

export const button = (
  label: string,
  onclick: () => unknown,
  more: Partial<HTMLButtonElement> = {},
): HTMLButtonElement => make("button", { type: "button", onclick, ...more }, label);

export const hint = (...children: Child[]): HTMLElement => make("p.hint", {}, ...children);

export const grouped = (count: number): string => count.toLocaleString("en-US");

/** Marks one tab of a list as the selected one, which is also the list's only stop for the Tab key. */
export function selectTab(list: HTMLElement, selected: Element | undefined): void {
  for (const tab of list.querySelectorAll<HTMLElement>("[role=tab]")) {
    tab.ariaSelected = String(tab === selected);
    tab.tabIndex = tab === selected ? 0 : -1;
  }
}

/** The arrow keys, Home and End choose among a list's tabs. */
export function steerTabs(list: HTMLElement): void {
  list.addEventListener("keydown", (event) => {
    const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
    const at = tabs.indexOf(event.target as HTMLElement);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (at < 0 || next === undefined) return;
    event.preventDefault();
    tabs.at(next)!.focus();
    tabs.at(next)!.click();
  });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
