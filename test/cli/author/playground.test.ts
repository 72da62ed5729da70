import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { folder } from "./support.js";

test("the server is on loopback, and has only the page's files", async () => {
  const { start, kiln } = folder();
  const command = start("playground", "--port", "0");
  onTestFinished(() => void command.kill());
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(command.stdout, "data")));
  const page = await fetch(url);
  expect(await page.text()).toContain("<title>Kiln playground</title>");
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'; /);
  expect((await fetch(`${url}worker.js?v=1`, { method: "HEAD" })).headers.get("content-type")).toMatch(
    /^text\/javascript/,
  );
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
  for (const path of ["/../index.js", "/%2e%2e/index.js", "//page.js", "/constructor", "/%"]) {
    const [response] = await once(get({ host: "127.0.0.1", port, path }), "response");
    expect(response.resume().statusCode, path).toBe(404);
  }
  expect(kiln("playground", "--port", port)).toMatchObject({ status: 2, stderr: expect.stringContaining("in use") });
  expect(kiln("playground", "--port", "65536").stderr).toContain("--port takes a whole number");
});

test("the page is written over an earlier playground, and over nothing else", () => {
  const { cwd, kiln } = folder({ "mine/style.css": "p {}" });
  expect([kiln("playground", "-o", "site").status, kiln("playground", "-o", "site").status]).toEqual([0, 0]);
  expect(readdirSync(`${cwd}/site`)).toEqual(expect.arrayContaining(["index.html", "worker.js", "binaryen.js"]));
  expect(kiln("playground", "-o", "mine")).toMatchObject({ status: 2, stderr: expect.stringContaining("style.css") });
  expect([readdirSync(`${cwd}/mine`), readFileSync(`${cwd}/mine/style.css`, "utf8")]).toEqual([["style.css"], "p {}"]);
});
