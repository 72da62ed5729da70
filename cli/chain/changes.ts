import { applyChanges, exportChanges, type HeightRange } from "../../chain/changes/index.js";
import { reading, reporting } from "./directory.js";

export async function changes(
  file: string,
  { state, ...range }: { state: string } & Partial<HeightRange>,
): Promise<void> {
  const { from, to } = await reading(state, (view) => exportChanges(view, file, range));
  if (file !== "-") console.error(`Wrote the changes of blocks ${from} to ${to} to ${file}`);
}

export async function apply(file: string, { state }: { state: string }): Promise<void> {
  const { blocks, height, root } = await reporting(() => applyChanges(state, file));
  console.log(`blocks  ${blocks}\nheight  ${height}\nroot    ${Buffer.from(root).toString("hex")}`);
}
