// The choice of a project, and its way to and from files.
import { MOST_FILE_BYTES, parseWork } from "../work.js";
import { addContract } from "./code-pane.js";
import { byId, download, fill, grouped, make } from "./dom.js";
import { PROJECTS } from "./examples.js";
import { notify } from "./notices.js";
import type { Session } from "./session.js";
import { downloadWork } from "./storage.js";

async function openFile(session: Session, file: File): Promise<void> {
  if (file.size > MOST_FILE_BYTES) {
    throw new Error(`It has ${grouped(file.size)} bytes, and the most is ${grouped(MOST_FILE_BYTES)}`);
  }
  const contract = await session.analyser.ask("decode", file.name, new Uint8Array(await file.arrayBuffer()));
  if (!/\.json$/i.test(file.name)) return addContract(session, contract);
  const opened = parseWork(contract.source);
  session.change((work) => Object.assign(work, opened), `${file.name} has replaced the work in this project.`);
}

export function showProjectBar(session: Session): void {
  const choice = byId<HTMLSelectElement>("project");
  fill(choice, ...Array.from(PROJECTS, ([value, { title }]) => make("option", { value }, title)));
  choice.onchange = () => session.open(choice.value);
  session.on(["work"], () => {
    choice.value = session.project;
  });

  const picker = byId<HTMLInputElement>("files");
  picker.onchange = async () => {
    for (const file of picker.files ?? []) {
      await openFile(session, file).catch(({ message }) =>
        notify(`file.${file.name}`, `Cannot open ${file.name}. ${message}.`),
      );
    }
    picker.value = "";
  };
  byId("open").onclick = () => picker.click();
  byId("save-contract").onclick = () => download(`${session.contract.name}.py`, session.contract.source);
  byId("save-project").onclick = () => downloadWork(session.project, session.work);
  byId("reset").onclick = () => {
    const first = structuredClone(PROJECTS.get(session.project)!.work);
    session.change((work) => Object.assign(work, first), "The project is back as it began.");
  };
  byId("menu").onclick = () => byId("menu").hidePopover();
}
