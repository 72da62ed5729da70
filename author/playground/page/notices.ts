import { button, byId, make } from "./dom.js";

const shown = new Map<string, HTMLElement>();

export function withdraw(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** Shows a message until it is closed, or another on its topic takes its place. */
export function notify(topic: string, message: string, actions: Record<string, () => unknown> = {}): void {
  withdraw(topic);
  const buttons = Object.entries(actions).map(([label, action]) => button(label, action));
  const close = button("×", () => withdraw(topic), { className: "quiet", ariaLabel: "Close this message" });
  shown.set(topic, make("div.notice", {}, make("span", {}, message), ...buttons, close));
  byId("notices").append(shown.get(topic)!);
}
