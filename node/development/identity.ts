import { createHash } from "node:crypto";
import type { Home } from "../home.js";
import { type CometIdentity, identityOf } from "../keys.js";

/** Who the development chain says that it is. Typed clients refuse a node without an id, an address or a validator. */
export interface Identity {
  id: string;
  moniker: string;
  validator: CometIdentity;
  url(): string;
}

/** Nothing is signed with these keys, so a home without them gets stand-ins that stay the same from run to run. */
export function developmentIdentity(home: Home, moniker: string, url: () => string): Identity {
  const key = (name: "nodeKey" | "validatorKey"): CometIdentity =>
    home.identity(name) ?? identityOf(createHash("sha256").update(name).digest());
  return { id: key("nodeKey").address.toLowerCase(), moniker: moniker || "kiln", validator: key("validatorKey"), url };
}
