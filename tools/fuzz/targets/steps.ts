// Steps and the JSON in them: well formed with odd values, and then damaged byte by byte.
import { expand, type Grammar, words } from "../grammar.js";
import { type Random, times } from "../random.js";
import { deployStep, RESET, type Script, type Step } from "../script.js";
import { boundaryInteger } from "./values.js";

const CONTRACT = `\
cell = Variable()

@export
def echo(value: Any = None):
    return [value, ascii(value), ctx.signer]

@export
def keep(value: Any = None):
    before = cell.get()
    cell.set(value)
    return [ascii(before), before == value]

@export(typecheck=True)
def typed(value: dict[str, list[float]] = None):
    return value

@export
def block(value: Any = None):
    random.seed()
    return [str(now), block_num, block_hash, chain_id, random.getrandbits(8)]
`;

const nested = (random: Random): string => {
  const depth = random.pick([3, 254, 255, 256, 257, 5000]);
  const sides = random.pick([
    ["[", "]"],
    ['{"k":', "}"],
    ['{"__frozenset__":[', "]}"],
  ]);
  return sides.map((side) => side.repeat(depth)).join("1");
};

// biome-ignore format: a grammar
const JSON_TEXT: Grammar = {
  boundary: boundaryInteger,
  long: (random) => "9".repeat(random.pick([18, 19, 20, 61, 62, 92, 310, 4301, 8192, 8193])),
  whole: words("0 1 2 12 28 31 59 60 -1 -0 2024 9999 999999 999999999 <boundary> <boundary> <long> -<long>"),
  number: words("<whole> <whole> <whole>.<long> 1.0 -0.0 0.1 <whole>e<whole> 1E+2 1e-31 1e61 1e400 NaN Infinity -Infinity"),
  piece: [...words(String.raw`a key é 中 😀 \n \" \\ \/ \u0000 \u00e9 \ud83d\ude00 \ud800 \udc00 : . 0123456789abcde`), "", " "],
  string: words('"<piece>" "<piece><piece>" "<piece><piece><piece><piece><piece>"'),
  tag: words('"__fixed__" "__time__" "__delta__" "__bytes__" "__bytearray__" "__set__" "__frozenset__" "__big_int__"'),
  time: words('{"__time__":[2024,2,29,1,2,3,4]} {"__time__":[<whole>,<whole>,<whole>]} {"__time__":[1,1,1,0,0,<number>,<whole>]}'),
  nested,
  space: ["", "", "", " ", "\t\r "],
  value: {
    leaves: words(`null true false <number> <number> <string> <string> [] {} <time> {"__fixed__":"<number>"} <nested>
      {"__big_int__":"<whole>"} {"__delta__":[<number>,<whole>]} {"__bytes__":"00ff"} {"__bytearray__":"<whole>"}`),
    branches: words(`[<space><value><space>] [<value>,<space><value>,<value>] {<string><space>:<value>} {<tag>:<value>}
      {"a":<value>,<string>:<value>,"a":<value>} {<tag>:[<value>,<value>]} {<tag>:<value>,<tag>:<value>}
      {"__set__":[<value>,<value>,<value>]}`),
  },
  setting: words('"now":<time> "now":<value> "block_num":<value> "block_hash":<value> "chain_id":<string> "input_hash":<value>'),
  field: words(`"op" "contract" "function" "signer" "kwargs" "chi" "env" "key" "value" "name" "code" "owner" "args" "expect"
    "\\u006fp" <string>`),
  more: ["", "", "", ",<field>:<value>", ',"env":{<setting>,<setting>}', ',"signer":<string>', ',"chi":<whole>'],
  function: words("echo echo keep keep typed block"),
  step: [
    ...times(6, () => '{"op":"call",<space>"contract":"con_json","function":"<function>","kwargs":{"value":<value>}<more>}'),
    '{"op":"call","contract":<string>,"function":<string>,"kwargs":<value>}',
    '{"op":"set","key":"con_json.cell","value":<value><more>}',
    '{"op":"set","key":"con_json.__owner__","value":null<more>}',
    '{"op":"get","key":"con_json.cell"<more>}',
    '{"op":"deploy","name":<value>,"code":<value>,"args":<value><more>}',
    '{"op":"lint","code":<value><more>}',
    '{"op":"mark"<more><more>}',
    "<value>",
  ],
};

const BYTES = [...Buffer.from('{}[]",:\\u0-.eE \n\0'), 0x7f, 0x80, 0xc0, 0xc3, 0xe0, 0xed, 0xa0, 0xf0, 0xf4, 0xff];

function damage(step: string, random: Random): Step {
  const bytes = Buffer.from(step);
  const at = random.below(bytes.length);
  if (random.oneIn(5)) return bytes.subarray(0, at);
  const inserted = Uint8Array.from(times(random.below(3), () => random.pick(BYTES)));
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + random.below(3))]);
}

export const stepsScript = (random: Random): Script => [
  RESET,
  deployStep("con_json", CONTRACT),
  ...times(500, () => {
    const step = expand(JSON_TEXT, "<step>", random, random.below(4));
    return random.oneIn(3) ? damage(step, random) : Buffer.from(step);
  }),
];
