import { existsSync, writeFileSync } from "node:fs";
import { saveSnapshot, signManifest } from "../../node/index.js";
import { attempt, UserError } from "../errors.js";
import { readKeyFile } from "../rpc/keys.js";
import { openHome, operating } from "./shared.js";

export function snapshot(file: string, { home, sign }: { home: string; sign?: string }): Promise<void> {
  return operating(async () => {
    const seed = sign === undefined ? undefined : Buffer.from(readKeyFile(sign).private_key, "hex");
    const manifestFile = `${file}.json`;
    for (const target of seed ? [file, manifestFile] : [file]) {
      if (existsSync(target)) throw new UserError(`${target} exists: choose another name, or remove it`);
    }
    const { height, sha256 } = await saveSnapshot(openHome(home), file);
    console.error(`Wrote the state at height ${height} to ${file}`);
    if (seed) {
      const manifest = signManifest(file, sha256, seed);
      attempt(`write ${manifestFile}`, () => writeFileSync(manifestFile, `${JSON.stringify(manifest, null, 2)}\n`));
      console.error(`Wrote ${manifestFile}, signed by ${manifest.public_key}`);
    }
    console.log(sha256);
  });
}
