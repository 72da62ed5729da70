import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createEngine } from "#dist/index.js";
import { folder } from "../../cli/author/support.js";
import { launch, serveFolder } from "./chromium.js";

let browser: Browser;
let command: ChildProcess;
let address: string;

beforeAll(async () => {
  command = spawn(process.execPath, ["bin/kiln.js", "playground", "--port", "0"]);
  [address] = /http:\S+/.exec(String(await once(command.stdout, "data")));
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  command.kill();
});

const SENDER = { signer: "ann", time: "2030-01-01T12:00:00", chi: "1000000" };
const KEY = "kiln.playground.work.token";
const DEPLOYED = [{ ...SENDER, contract: "con_a", args: [] }];
const workOf = (source, transactions = DEPLOYED) =>
  JSON.stringify({ format: 1, contracts: [{ name: "con_a", source }], transactions, sender: SENDER, open: "con_a" });

/** Opens the page in a new profile. When the test ends, it must have asked no other origin and logged no error. */
async function open({ saved = undefined, url = address, ...options } = {}) {
  const { origin } = new URL(url);
  const storageState = { cookies: [], origins: saved ? [{ origin, localStorage: [{ name: KEY, value: saved }] }] : [] };
  const context = await browser.newContext({ viewport: { width: 1440, height: 1400 }, storageState, ...options });
  const requests = [];
  const errors = [];
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => errors.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(requests).toContain(`${url}binaryen.js`);
    expect(requests.filter((each) => !each.startsWith(url))).toEqual([]);
    expect(errors).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  await settled(page);
  return Object.assign(page, { errors });
}

const settled = (page, status = "done") => page.waitForSelector(`body[data-status=${status}]`);
const textOf = (page, selector) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join("\n"), { timeout: 30_000 });
const formOf = (page, name) => page.locator(`.card:has(form[aria-label="${name}"])`);

async function send(page, name, args = {}) {
  const card = formOf(page, name);
  if ((await card.getAttribute("open")) === null) await card.locator("summary").click();
  for (const [field, text] of Object.entries(args)) await card.locator(`[name="args.${field}"]`).fill(text);
  await card.locator("button").click();
}

const resultOf = (page, name) => textOf(page, `form[aria-label="${name}"] output`);

async function retype(page, source) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  // Text typed over a selection makes Chromium try an inline style, which the policy refuses with a logged error.
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(source);
}

async function downloaded(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  return readFileSync(await file.path(), "utf8");
}

test("a form gives Node's receipt, with state, gas by line and code, and all survives a reload", async () => {
  const page = await open();
  await page.fill("#signer", "bea");
  await page.click("#skip-day");
  await send(page, "transfer", { amount: "much", to: "cy" });
  await resultOf(page, "transfer").toContain("takes a number such as 2.5");
  expect(await page.locator("[aria-invalid=true]:focus").getAttribute("name")).toBe("args.amount");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("0.5\n");
  await textOf(page, ".body").toContain("con_token.balances:cy0.5");
  await textOf(page, ".body").toContain("2030-01-02T12:00:00");

  const engine = createEngine();
  engine.deploy({
    name: "con_token",
    code: readFileSync("examples/token.py", "utf8"),
    signer: "ann",
    args: { supply: 1000 },
  });
  const transfer = (signer, amount, to) =>
    engine.execute(
      `{"op":"call","contract":"con_token","function":"transfer","signer":"${signer}","kwargs":{"amount":{"__fixed__":"${amount}"},"to":"${to}"}}`,
    );
  transfer("ann", 2.5, "bea");
  expect(await downloaded(page, "Download the receipt")).toBe(`${transfer("bea", 0.5, "cy")}\n`);
  await textOf(page, "#gas-note").toBe("Gas of transaction 4, by line");
  expect(await page.locator(".gas").count()).toBeGreaterThan(4);

  await page.click("#receipt-2");
  await textOf(page, ".failure").toBe("AssertionError: bea holds only 0");
  await page.getByText("con_token, line 19, in move").click();
  await textOf(page, ".cm-activeLine.failed").toContain("assert balances[source] >= amount");
  await page.click("#view-bytecode");
  await textOf(page, "#compiled").toMatch(/^private move\(source, to, amount\).*"The amount must be positive"/s);
  await page.click("#view-wat");
  await page.selectOption("#routine", { label: "transfer" });
  await textOf(page, "#compiled").toMatch(/^\(func \$\d+_transfer (?!.*\(func )/s);

  await page.reload();
  await page.click("#view-state");
  await page.fill("#filter", "balances");
  await textOf(page, "#rows td").toBe("997.5\n2\n0.5");
  expect(await page.inputValue("#signer")).toBe("bea");
});

test("every example is free of problems, and its last transaction succeeds", async () => {
  const page = await open();
  const titles = await page.locator("#project option").allTextContents();
  expect(titles.length).toBeGreaterThan(6);
  for (const label of titles.filter((title) => title !== "Scratch")) {
    await page.selectOption("#project", { label });
    await settled(page);
    await textOf(page, "#problems").toBe("No problems");
    expect(await page.locator(".receipt:not(.succeeded)").count(), label).toBe(label === "Token" ? 1 : 0);
    await page.waitForSelector(".succeeded:first-child .body");
  }
});

test("problems follow the typing, an edit runs the calls again, and contracts import each other", async () => {
  const page = await open({ saved: workOf("@export\ndef f(n: int):\n    return n + 1\n") });
  await send(page, "f", { n: "20" });
  await resultOf(page, "f").toContain("→\u00a021");
  await retype(page, "@export\ndef f(n: int):\n    return eval(n)\n");
  await textOf(page, ".problem").toMatch(/^E014line 3/);
  await textOf(page, ".cm-lintRange-error").toBe("eval");
  await settled(page, "waiting");
  await page.keyboard.press("F8");
  await textOf(page, ".cm-activeLine").toContain("eval");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await textOf(page, ".problem:focus").toContain("E014");
  await page.keyboard.press("Alt+3");
  await textOf(page, "[role=tab]:focus").toBe("Receipts");
  await retype(page, "@export\ndef f(n: int):\n    return abs(n) * 2\n");
  await resultOf(page, "f").toContain("→\u00a040");
  await page.locator(".cm-content").getByText("abs").hover();
  await textOf(page, ".price").toMatch(/^abs\(.*gas/);

  await page.click("#add");
  await page.click("#rename");
  await page.keyboard.type("con_b\n");
  await retype(page, "import con_a\n\n@export\ndef g():\n    return con_a.f(m=1)\n");
  await textOf(page, ".problem.warning").toContain("line 5");
  await retype(
    page,
    "import con_a\nimport currency\n\n@export\ndef g():\n    currency.transfer_from(amount=1, to=ctx.this, main_account=ctx.caller)\n    return [con_a.f(n=1), now]\n",
  );
  await textOf(page, "#problems").toBe("No problems");
  await send(page, "g");
  await resultOf(page, "g").toBe("Deploy con_b first");
  await send(page, "Deploy");
  await resultOf(page, "Deploy").toContain("Deployed");
  await send(page, "g");
  await resultOf(page, "g").toContain("→\u00a0[2, datetime(2030, 1, 1, 12)]");

  await page.click("#remove");
  await textOf(page, "#contracts").toBe("con_a");
  await page.getByRole("button", { name: "Undo" }).click();
  await resultOf(page, "g").toContain("→\u00a0[2,");
  await page.focus("#tab-con_b");
  await page.keyboard.press("ArrowLeft");
  await textOf(page, "#contracts [aria-selected=true]:focus").toBe("con_a");
});

const ENDLESS =
  "n = Variable()\n\n@export\ndef spin():\n    while True:\n        pass\n\n@export\ndef put():\n    n.set(7)\n";

test("a contract that never ends runs out of chi or is stopped, and the editor works meanwhile", async () => {
  const page = await open({ saved: workOf(ENDLESS) });
  await send(page, "put");
  await resultOf(page, "put").toContain("None");
  await page.fill("#chi", "20000");
  await send(page, "spin");
  await resultOf(page, "spin").toContain("ChiExceededError");
  await textOf(page, "#gas-note").toMatch(/^The first [\d,]+ gas of transaction 3/);

  await page.fill("#chi", "999999999999");
  await send(page, "spin");
  await settled(page, "running");
  await retype(page, `${ENDLESS}    assert (n, "always")\n`);
  await textOf(page, ".problem.warning").toContain("line 11");
  await page.click("#stop");
  await resultOf(page, "spin").toBe("It did not finish, and changed nothing");
  await page.click("#view-state");
  await textOf(page, "#rows").toBe("con_a.n7");
  expect(await page.locator(".receipt").count()).toBe(3);
});

test("an edit that makes a saved call endless can be stopped and mended", async () => {
  const call = { ...SENDER, chi: "999999999999", contract: "con_a", function: "spin", args: [] };
  const page = await open({ saved: workOf(ENDLESS.replace("True", "False"), [...DEPLOYED, call]) });
  await retype(page, ENDLESS);
  await settled(page, "running");
  await page.click("#stop");
  await settled(page, "stopped");
  await retype(page, ENDLESS.replace("pass", "return 5"));
  await page.keyboard.press("Control+Enter");
  await resultOf(page, "spin").toContain("→\u00a05");
});

const MARKUP = "<img src=x onerror=alert(1)><b id=injected>";

test("a contract's text, arguments, keys, results, events and errors stay text", async () => {
  const source = `# ${MARKUP}
h = Hash()
E = LogEvent("E", {"text": str})

@export
def f(text: str):
    h[text] = text
    E({"text": text})
    assert text != "fail", "${MARKUP}"
    return text
`;
  const page = await open({ saved: workOf(source) });
  await page.fill("#signer", MARKUP);
  await send(page, "f", { text: MARKUP });
  for (const place of [".cm-content", ".facts", ".result", ".body th", ".body td", "output"]) {
    await textOf(page, place).toContain(MARKUP);
  }
  await send(page, "f", { text: "fail" });
  for (const place of [".failure", "pre.bad", ".frame"]) await textOf(page, place).toContain(MARKUP);
  await page.click(".frame");
  for (const [view, place] of [
    ["state", "#rows"],
    ["bytecode", "#compiled"],
  ]) {
    await page.click(`#view-${view}`);
    await textOf(page, place).toContain(MARKUP);
  }
  expect(await page.locator("#injected, img[src=x]").count()).toBe(0);
});

test("the written folder runs under any path, with a policy that refuses markup and connections", async () => {
  const { cwd } = folder();
  execFileSync(process.execPath, ["bin/kiln.js", "playground", "--output", `${cwd}/deep/site`]);
  const server = await serveFolder(cwd);
  onTestFinished(() => void server.close());
  const page = await open({ url: `${server.url}deep/site/` });
  await resultOf(page, "transfer").toContain("→\u00a0None");
  // Even the page's own file is refused, and that request never leaves the browser.
  expect(await page.evaluate(`fetch("style.css").then(() => "fetched", (error) => error.name)`)).toBe("TypeError");
  await expect(page.evaluate(`document.body.innerHTML = "<b>"`)).rejects.toThrow("TrustedHTML");
  expect(page.errors.splice(0).join()).toContain("Content Security Policy");
});

test("damaged work is kept and offered until it is discarded", async () => {
  const damaged = workOf(ENDLESS).slice(0, -30);
  const page = await open({ saved: damaged });
  await page.fill("#signer", "bea");
  await page.reload();
  await textOf(page, "#notices").toContain("cannot be read");
  expect(await downloaded(page, /^Download$/)).toBe(damaged);
  await page.getByRole("button", { name: "Discard" }).click();
  await page.reload();
  await settled(page);
  await textOf(page, ".notice").toBe("");
  expect(await page.inputValue("#signer")).toBe("bea");
});

test("work that does not fit is offered as a file, which opens again", async () => {
  const page = await open();
  await page.evaluate(() => {
    for (let size = 1 << 23, key = 0; size >= 1; ) {
      try {
        localStorage.setItem(`filler${key++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await retype(page, ENDLESS);
  await textOf(page, "#notices").toContain("not saved: the browser's storage is full");
  const project = await downloaded(page, /^Download$/);
  await page.evaluate(() => localStorage.clear());
  await page.selectOption("#project", "scratch");
  const file = (name, contents) => ({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  await page.setInputFiles("#files", [
    file("saved.json", project),
    file("My Jar.py", Buffer.from("\ufeffif é:\r\n\tpass", "utf16le")),
    file("latin.py", [0x23, 0x20, 0xe9]),
    file("other.json", '{"format":1}'),
  ]);
  await textOf(page, "#notices").toMatch(/Cannot open latin.py. It is not text.*Cannot open other.json. contracts is/s);
  await textOf(page, "#contracts").toMatch(/^con_tokencon_my_jar/);
  await textOf(page, ".cm-content").toBe("if é:    pass");
  await page.click("#tab-con_token");
  await textOf(page, ".cm-content").toContain("while True");
});

test("without storage the page runs, says that nothing is saved, and asks before it closes", async () => {
  const page = await open();
  await page.addInitScript(`Object.defineProperty(window, "localStorage", { get() { throw new Error("denied"); } })`);
  await page.reload();
  await send(page, "balance_of", { address: "bea" });
  await resultOf(page, "balance_of").toContain("2.5");
  await textOf(page, "#notices").toContain("not saved: denied");
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  expect(dialog.type()).toBe("beforeunload");
  await dialog.accept();
});

test("a second tab takes up the first one's edits, and does not write over them", async () => {
  const first = await open();
  const second = await first.context().newPage();
  await second.goto(address);
  await retype(first, ENDLESS);
  await textOf(second, ".cm-content").toContain("while True");
  await second.fill("#signer", "cy");
  await expect.poll(() => first.inputValue("#signer"), { timeout: 30_000 }).toBe("cy");
  await textOf(first, ".cm-content").toContain("while True");
});

test("a phone shows one pane at a time, and nothing is wider than it", async () => {
  const page = await open({ viewport: { width: 360, height: 700 }, isMobile: true, colorScheme: "dark" });
  for (const pane of ["call", "results", "code"]) {
    await page.click(`#show-${pane}`);
    expect(await page.locator("section:visible").getAttribute("id")).toBe(pane);
    const widest = await page.$$eval("html, header, .scroll, .cm-scroller", (all) =>
      all.map((each) => each.scrollWidth),
    );
    expect(Math.max(...widest)).toBe(360);
  }
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const dark = await background();
  await page.click("#theme");
  await page.reload();
  expect(await background()).not.toBe(dark);
});
