import { accessSync, constants } from "node:fs";
import { exportState, importState, type LoadProgress, readStateFile } from "../../chain/store/index.js";
import { attempt } from "../errors.js";
import { progressReporter } from "../progress.js";
import { printable } from "../receipts.js";
import { Output } from "../streams.js";
import { reading, reporting } from "./directory.js";
import { namingUndecodable, undecodableWarning } from "./undecodable.js";

interface StateOptions {
  readonly state: string;
}

export function get(key: string, { state, prefix }: StateOptions & { prefix?: boolean }): Promise<void> {
  return reading(state, (view) => {
    const output = new Output(1);
    const print = (line: string): void => output.write(Buffer.from(`${line}\n`));
    if (!prefix) print(view.get(key) ?? "null");
    else for (const [found, text] of view.entries(key)) print(`${printable(found).replaceAll("\n", "\\n")} = ${text}`);
    output.flush();
    const warning = !prefix && undecodableWarning(key, view.get(key) ?? "");
    if (warning) console.error(warning);
  });
}

export const exportTo = (file: string, { state }: StateOptions): Promise<void> =>
  reading(state, (view) => exportState(view, file));

const STAGES = { read: "Read", ordered: "Ordered", hashed: "Hashed" };

export async function importFrom(
  file: string,
  { state, replace }: StateOptions & { replace?: boolean },
): Promise<void> {
  if (file !== "-") attempt(`read ${file}`, () => accessSync(file, constants.R_OK));
  const entries = namingUndecodable(readStateFile(file));
  const report = progressReporter();
  const onLoad = ({ stage, keys, total }: LoadProgress): void =>
    report(`${STAGES[stage]} ${keys}${total ? ` of ${total}` : ""} keys`);
  const { keys, root } = await reporting(() => importState(state, entries, { replace, onLoad }));
  console.log(`keys    ${keys}\nroot    ${Buffer.from(root).toString("hex")}`);
}
