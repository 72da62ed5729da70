import { existsSync, statSync } from "node:fs";
import { type Account, accountIn } from "../../node/index.js";
import { attempt, UserError } from "../errors.js";
import { readText } from "../source.js";

const MOST_KEY_FILE_BYTES = 64 << 10;

/** No message shows any of the file, or a key that was given in place of its name. */
export function readKeyFile(file: string): Account {
  if (/^(0x)?([0-9a-f]{64}){1,2}$/i.test(file.trim()) && !existsSync(file)) {
    throw new UserError("A key is given as the name of its file, never as an argument: see `kiln key new`");
  }
  const stats = attempt(`read ${file}`, () => statSync(file));
  if (stats.size > MOST_KEY_FILE_BYTES) throw new UserError(`${file} is too large to be a key file`);
  const account = accountIn(readText(file));
  if (!account) {
    throw new UserError(
      `${file} holds no Ed25519 private key. It must be a file of \`kiln key new\`, CometBFT's priv_validator_key.json, ` +
        `JSON with a "private_key", or 64 hexadecimal digits`,
    );
  }
  if (stats.isFile() && stats.mode & 0o077 && process.platform !== "win32") {
    console.error(`Warning: other users can read ${file}: change its mode to 600`);
  }
  return account;
}
