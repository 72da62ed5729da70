import type { Home } from "../home.js";
import type { Settings } from "../settings.js";
import type { Location } from "./database/index.js";
import { checkUrl } from "./secrets.js";

export const URL_VARIABLE = "KILN_HISTORY_URL";

/** Where a home's index is. The environment's URL takes the place of the setting, so that no file need hold it. */
export function locationOf(home: Home, { history_url }: Settings["xian"]): Location {
  const given = process.env[URL_VARIABLE]?.trim();
  const url = given || history_url.trim() || undefined;
  if (url) checkUrl(url, given ? URL_VARIABLE : `${home.path("settings")}: xian.history_url`);
  return { directory: home.path("history"), url };
}
