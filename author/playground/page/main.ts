import { CallPane } from "./call-pane.js";
import { CodePane } from "./code-pane.js";
import { byId } from "./dom.js";
import { PROJECTS } from "./examples.js";
import { PANES, showPane, startLayout } from "./layout.js";
import { notify } from "./notices.js";
import { showProjectBar } from "./project-bar.js";
import { Stopped } from "./remote.js";
import { showResults } from "./results-pane.js";
import { Session, type Status } from "./session.js";
import { onSavedElsewhere, setting } from "./storage.js";

const STATUS_TEXTS: Readonly<Record<Status, string>> = {
  running: "Running…",
  done: "Up to date",
  waiting: "Waiting for errors to be fixed",
  stopped: "Stopped",
};

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Stopped) event.preventDefault();
  else notify("fault", `The playground has met a fault: ${event.reason?.message ?? event.reason}`);
});

const session = new Session();
const code = new CodePane(session);
new CallPane(session);
showResults(session, code);
showProjectBar(session);
startLayout();

session.on(["work", "status"], () => {
  document.body.dataset.status = session.status;
  byId("status").textContent = STATUS_TEXTS[session.status];
});
byId("stop").onclick = () => session.runner.stop();
byId("run").onclick = session.run;

const FOCUS = {
  code: () => code.editor.focus(),
  call: () => byId("signer").focus(),
  results: () => byId("views").querySelector<HTMLElement>("[aria-selected=true]")!.focus(),
};

addEventListener("keydown", (event) => {
  // AltGr and a Mac's Option key type characters with the digits, and those have another `key`.
  const pane = event.altKey && !event.ctrlKey ? PANES[Number(event.key) - 1] : undefined;
  if (pane) {
    showPane(pane);
    FOCUS[pane]();
  } else if ((event.ctrlKey || event.metaKey) && event.key === "Enter") void session.run();
  else return;
  event.preventDefault();
});

onSavedElsewhere((project) => {
  if (project === session.project) session.open(project);
});

byId("unstarted").remove();
const last = setting("project") ?? "";
session.open(PROJECTS.has(last) ? last : "token");
