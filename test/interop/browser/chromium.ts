import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function findChromium() {
  const onPath = ["chromium", "chromium-browser"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const path = process.env.KILN_CHROMIUM ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error("These tests need chromium on the PATH, or its path in KILN_CHROMIUM");
  return path;
}

export const launch = () => chromium.launch({ executablePath: findChromium(), args: [...QUIET, "--disable-sync"] });
