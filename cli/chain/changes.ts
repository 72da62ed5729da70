import { applyChanges, exportChanges, type HeightRange } from "../../chain/changes/index.js";
import { progressReporter } from "../progress.js";
import { reading, reporting } from "./directory.js";

export async function changes(
  file: string,
  { state, ...range }: { state: string } & Partial<HeightRange>,
): Promise<void> {
  const { from, to } = await reading(state, (view) => exportChanges(view, file, range));
  if (file !== "-") console.error(`Wrote the changes of blocks ${from} to ${to} to ${file}`);
}

export async function apply(file: string, { state }: { state: string }): Promise<void> {
  const report = progressReporter(performance.now());
  const onBlock = (height: number): void => report(`Checked block ${height}`);
  const { blocks, height, root } = await reporting(() => applyChanges(state, file, { onBlock }));
  console.log(`blocks  ${blocks}\nheight  ${height}\nroot    ${Buffer.from(root).toString("hex")}`);
}
