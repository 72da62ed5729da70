import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { example, folder } from "./support.js";

const counter = readFileSync(example("counter.py"), "utf8");
const approval = [example("approval.py"), "--arg", 'signers=["sys"]', "--arg", "threshold=1"];

test("prints the result, the writes, the events and the chi", () => {
  const { status, stdout } = folder().kiln("run", example("counter.py"), "increment", "step=2", "--arg", "start=40");
  expect(stdout).toMatch(/^result {2}42\nwrites {2}con_counter.count = 42\nevents {2}.*"Incremented".*\nchi {5}\d+ /);
  expect(status).toBe(0);
});

test("a file saved on Windows gives a clean file's receipt, gas included", () => {
  const saved = Buffer.from(`\ufeff${counter.replaceAll("    ", "\t").replaceAll("\n", "\r\n")}`, "utf16le");
  const { kiln } = folder({ "my_counter.py": counter, "My Files/My Counter.s.py": saved });
  const clean = kiln("run", "my_counter.py", "increment", "--json").stdout;
  expect(JSON.parse(clean).writes).toEqual({ "con_my_counter.count": "1" });
  expect(kiln("run", "My Files/My Counter.s.py", "increment", "--json").stdout).toBe(clean);
});

test("finds an imported contract beside the file, and traces a failure through both", () => {
  const { status, stdout, stderr } = folder().kiln("run", ...approval, "propose_revoke", "record_id=7");
  expect(stderr).toMatch(
    /^Traceback \(most recent call last\):\n {2}File ".*approval.py", line \d+, in propose_revoke/,
  );
  expect(stderr).toMatch(
    /records.py", line \d+, in revoke\n {4}assert record.*\nAssertionError: There is no active record 7/,
  );
  expect([status, stdout]).toEqual([1, ""]);
});

test("--with deploys others under their names, with their arguments, in the given block", () => {
  const tokens = ["--with", `con_a=${example("token.py")}`, "--with", `con_b=${example("token.py")}`];
  const { kiln } = folder();
  const deploy = (...more) => kiln("run", example("exchange.py"), "first=con_a", "second=con_b", ...tokens, ...more);
  const { writes } = JSON.parse(deploy("--now", "2030-01-31T12:00", "--json").stdout);
  expect(writes["con_exchange.__submitted__"]).toBe('{"__time__":[2030,1,31,12,0,0,0]}');
  expect(deploy("--arg", "con_b.supply=-1").stderr).toMatch(/^Cannot deploy .* as con_b:.*supply must be positive/s);
});

test("--profile accounts for the receipt's gas, and writes a flame graph", () => {
  const { kiln, cwd } = folder();
  const call = ["run", ...approval, "propose_put", "record_id=a", "value=b", "--now", "2030-01-01", "--profile"];
  const { gas, profile } = JSON.parse(kiln(...call, "--json").stdout);
  expect(profile.lines.reduce((sum, line) => sum + line.gas, 0)).toBe(gas);
  expect(JSON.parse(readFileSync(join(cwd, profile.flameGraph), "utf8")).profiles[0].endValue).toBe(gas);
  const { stdout } = kiln(...call);
  expect(stdout).toMatch(/% +[\d,]+ +1 {2}con_records.change\n/);
  expect(stdout).toMatch(/% {2}con_records:\d+ +records\[record_id\] = /);
  expect(stdout).not.toContain("\x1b");
});

const files = {
  "counter.py": counter,
  "broken.py": "@export\ndef f(:\n    pass\n",
  "lonely.py": "import con_absent\n\n@export\ndef f():\n    pass\n",
  "selfish.py": "import con_selfish\n\n@export\ndef f():\n    pass\n",
};

test.each([
  [["absent.py"], 2, "Cannot read absent.py: there is no such file"],
  [["broken.py", "f"], 1, /^broken.py:2:7: error .*\n 2 \| def f\(:\n {3}\| {7}\^/],
  [["counter.py", "add"], 1, "The contract exports:\n  increment(step: int = ...)\n  reset()"],
  [["counter.py", "increment", "--chi", "1"], 1, "ChiExceededError"],
  [["counter.py", "--now", "soon"], 2, "--now takes a time"],
  [["counter.py", "--arg", "con_other.x=1"], 2, "con_other, which was not deployed"],
  [["lonely.py", "f"], 1, "--with con_absent=FILE"],
  [["lonely.py", "n=1"], 2, "has no constructor to take n=1"],
  [["selfish.py"], 1, "con_selfish needs itself"],
])("run %j ends with %i and names the cause", (args, code, message) => {
  const { status, stderr } = folder(files).kiln("run", ...args);
  expect(stderr).toMatch(message);
  expect(status).toBe(code);
});

test("the tour compiles, deploys and calls a token", () => {
  const { status, stdout } = folder().node("examples/tour.js");
  expect(stdout).toMatch(/bytes of gas-metered WebAssembly.*balances:bea = 2.5.*bea holds only 2.5.*returns +2.5/s);
  expect(status).toBe(0);
});
