// Work is kept in the browser's localStorage, a key for each project. Whatever cannot be read or kept is offered as a file.
import { parseWork, type Work } from "../work.js";
import { download } from "./dom.js";
import { notify, withdraw } from "./notices.js";

const PREFIX = "kiln.playground.";

/** A browser may refuse all storage, which the first save reports. */
function read(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

export const setting = (name: string): string | null => read(PREFIX + name);

export function remember(name: string, value: string): void {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {}
}

const keyOf = (project: string): string => `${PREFIX}work.${project}`;

/** Work that the browser would not keep. It is still here after a visit to another project. */
const unsaved = new Map<string, Work>();
/** Projects whose damaged text could not be moved aside, so that a save would destroy it. */
const held = new Set<string>();

addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0) event.preventDefault();
});

export const downloadWork = (project: string, work: Work): void =>
  download(`${project}.kiln.json`, `${JSON.stringify(work, null, 2)}\n`);

function offerDamaged(project: string, key: string): void {
  const text = localStorage.getItem(key)!;
  let cause = "";
  try {
    parseWork(text);
  } catch (error) {
    cause = ` (${(error as Error).message})`;
  }
  notify(key, `Saved work of the project “${project}” cannot be read${cause}. It is kept until you discard it.`, {
    Download: () => download(`${project}.damaged.txt`, text),
    Discard() {
      localStorage.removeItem(key);
      held.delete(project);
      withdraw(key);
    },
  });
}

function setAside(project: string, text: string): void {
  const key = keyOf(project);
  try {
    localStorage.setItem(`${key}.damaged.${Date.now()}`, text);
    localStorage.removeItem(key);
  } catch {
    held.add(project);
    offerDamaged(project, key);
  }
}

/** Undefined if there is no work that can be read. */
export function load(project: string): Work | undefined {
  const key = keyOf(project);
  const text = read(key);
  let work = unsaved.get(project);
  try {
    if (text !== null) work ??= parseWork(text);
  } catch {
    setAside(project, text!);
  }
  for (const other of storedKeys()) if (other.startsWith(`${key}.damaged.`)) offerDamaged(project, other);
  return work;
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}

export function save(project: string, work: Work): void {
  const topic = `unsaved.${project}`;
  try {
    if (held.has(project)) throw new Error("the damaged work is in its place");
    localStorage.setItem(keyOf(project), JSON.stringify(work));
    unsaved.delete(project);
    withdraw(topic);
  } catch (error) {
    const { name, message } = error as Error;
    const cause = name === "QuotaExceededError" ? "the browser's storage is full" : message;
    unsaved.set(project, work);
    notify(topic, `Your latest changes to “${project}” are not saved: ${cause}.`, {
      Download: () => downloadWork(project, work),
    });
  }
}

/** Says when another tab has saved a project, so that this one does not write an older state over it. */
export function onSavedElsewhere(listener: (project: string) => void): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (newValue !== null && key?.startsWith(keyOf(""))) listener(key.slice(keyOf("").length));
  });
}
