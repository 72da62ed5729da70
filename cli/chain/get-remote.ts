import { printable, printableLine } from "../../author/index.js";
import { keysOf } from "../../vm/index.js";
import { forking, openFork } from "../fork.js";

/** As `get` does for a directory. The text comes from another machine, so it is kept from steering the terminal. */
export function getRemote(key: string, address: string, prefix: boolean | undefined): Promise<void> {
  return forking(() => {
    const store = openFork(address, "--rpc").overlay();
    if (!prefix) console.log(printable(store.get(key) ?? "null"));
    else for (const found of keysOf(store, key)) console.log(printableLine(`${found} = ${store.get(found) ?? "null"}`));
  });
}
