import type { Probe } from "../probe.js";

const probe = (covers: string, expression: string, setup?: string): Probe => ({
  covers: covers.split(" "),
  setup,
  body: `result = ${expression}`,
});

const TIMES =
  "moment = datetime.datetime(2026, 11, 15, 12, 30, 45, 999999)\nspan = datetime.timedelta(-99999, 1, 2, 3, 4)";
const members = (owner: string, receiver: string, names: string): Probe[] =>
  names.split(" ").map((name) => probe(`${owner}.${name}`, `${receiver}.${name}`, TIMES));

const times: Probe[] = [
  probe("Datetime", "datetime.datetime(2024, 2, 29, 23, 59, 59, 1)"),
  probe("Timedelta", "datetime.timedelta(1, 2, 3, 4, 5)"),
  probe("Timedelta timedeltaTerm", "datetime.timedelta(True, True, True, True, True)"),
  probe("Timedelta timedeltaTerm", "datetime.timedelta(x, y)", "x = 7 ** 100000\ny = -7 * x"),
  ...members("Datetime", "moment", "year month day hour minute second microsecond"),
  ...members("Timedelta", "span", "weeks days hours minutes seconds"),
  ...members("datetime", "datetime", "WEEKS DAYS HOURS MINUTES SECONDS"),
  ...["moment + span", "moment - moment", "span * 3", "span - span"].map((sum) => probe("timeArithmetic", sum, TIMES)),
  ...["moment", "span"].flatMap((name) => [
    probe("timeText", "str(x)", `${TIMES}\nx = [${name}] * 10000`),
    probe("timeText", "str(x)", `${TIMES}\nx = ["é"] + [${name}] * 10000`),
  ]),
  // Only a stored text is decoded, so this spells the encoding's tags itself.
  probe("timeFields", 'store["k"]', 'store["k"] = [{"__time__": [2026, 1, 15, 12, 0, 0, 0]}] * 1000'),
];

const strptime = (covers: string, text: string, format: string): Probe =>
  probe(`Datetime.strptime ${covers}`, "datetime.datetime.strptime(x, y)", `x = ${text}\ny = ${format}`);

const parsing: Probe[] = [
  probe("Datetime.strptime", 'datetime.datetime.strptime("", "")'),
  strptime("strptimeDirective", '"2026-03-04 05:06:07"', '"%Y-%m-%d %H:%M:%S"'),
  strptime("strptimeAlternative", '"Sunday December 1 1"', '"%A %B %f %j"'),
  strptime("strptimeAlternative", '"1" * 11 + "x"', '"%m%d%H%M%S%f%j%I%U%W%wx"'),
  strptime("strptimeDirective", '"%" * 30000', '"%%" * 30000'),
  strptime("strptimeCharacter", '"a" * 100000', '"A" * 100000'),
  strptime("strptimeCharacter", '"é" * 50000', '"É" * 50000'),
  strptime("strptimeCharacter", '"\\u2003" * 40000', '" "'),
];

const draw = (covers: string, expression: string, setup = "pass"): Probe =>
  probe(covers, expression, `random.seed()\n${setup}`);

const draws: Probe[] = [
  draw("random.seed", "random.seed()"),
  draw("random.seed", "random.seed(x)", 'x = "é" * 50000'),
  draw("random.random", "random.random()"),
  ...[0, 1, 62, 63, 1000000].map((bits) => draw("random.getrandbits", `random.getrandbits(${bits})`)),
  ...["1", "129", "2 ** 64 + 1", "7 ** 100000"].map((bound) =>
    draw("random.randrange randomDraw", "random.randrange(x)", `x = ${bound}`),
  ),
  draw("random.randint", "random.randint(1, 1)"),
  draw("random.randint", "random.randint(1, 6)"),
  draw("random.choice", "random.choice(x)", "x = [1]"),
  draw("random.choices", "random.choices(x, 0)", "x = [1]"),
  draw("random.choices randomDraw", "random.choices(x, 100000)", "x = [1]"),
  draw("random.shuffle", "random.shuffle(x)", "x = []"),
  draw("random.shuffle randomDraw", "random.shuffle(x)", "x = list(range(129))"),
  draw("random.shuffle randomDraw", "random.shuffle(x)", "x = list(range(100000))"),
];

const HASHES = "sha256_text sha256_hex sha256 sha3_text sha3_hex sha3 keccak256_text keccak256_hex".split(" ");
const digests: Probe[] = HASHES.flatMap((name) => {
  const block = name.startsWith("sha256") ? "sha256Block" : "keccakBlock";
  const covers = `hashlib.${name} ${block}${name.endsWith("_text") ? "" : " hashedHexDigit"}`;
  const inputs = ['""', '"ab" * 50', '"".join([hashlib.sha3_text(str(i)) for i in range(2000)])'];
  return inputs.map((input) => probe(covers, `hashlib.${name}(x)`, `x = ${input}`));
});

const KEY = 'key = "58" + "66" * 31\nsignature = key + "01" * 32';
const signatures: Probe[] = [
  probe("crypto.verify", 'crypto.verify(key, "", "")', KEY),
  probe("crypto.verify signature", 'crypto.verify(key, "m", signature)', KEY),
  probe("crypto.verify signedByte", "crypto.verify(key, x, signature)", `${KEY}\nx = "m" * 131072\nx = x + x + x + x`),
  probe("crypto.key_is_valid", "crypto.key_is_valid(key)", KEY),
  probe("crypto.key_is_valid", 'crypto.key_is_valid("")'),
];

export const probes: Probe[] = [...times, ...parsing, ...draws, ...digests, ...signatures];
