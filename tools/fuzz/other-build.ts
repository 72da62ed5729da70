// An engine from another checkout, such as a release's, whose receipts this build must give byte for byte.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { UserError } from "../../cli/index.js";
import type * as kiln from "../../index.js";
import { MalformedStepError } from "../../vm/index.js";
import type { Member } from "./panel.js";

export interface OtherBuild {
  has(rules: number): boolean;
  member(rules: number): Member;
}

export async function loadOtherBuild(directory: string): Promise<OtherBuild> {
  const entry = resolve(directory, "dist/index.js");
  if (!existsSync(entry)) throw new UserError(`${directory} is not a built checkout of Kiln: it has no dist/index.js`);
  const other: typeof kiln = await import(pathToFileURL(entry).href);
  // A build from before the rules had versions ignores the option, and has the first.
  const newest = other.createEngine({ cacheDirectory: false }).rules ?? 1;
  return {
    has: (rules) => rules <= newest,
    member(rules) {
      const engine = other.createEngine({ cacheDirectory: false, rules });
      return {
        name: "the other build",
        run(step) {
          try {
            return engine.executeBytes(step);
          } catch (error) {
            throw error instanceof other.MalformedStepError ? new MalformedStepError(error.reason, error.line) : error;
          }
        },
      };
    },
  };
}
