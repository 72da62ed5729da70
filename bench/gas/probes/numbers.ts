import type { Probe } from "../probe.js";

const OPERANDS = {
  small: "1234567",
  widest: "(1 << 62) - 1",
  word: "(1 << 64) - 59",
  field: "(1 << 255) - 19",
  square: "3 ** 320",
  kilo: "3 ** 5000",
  numeral: "10 ** 8192 - 1",
  large: "3 ** 40000",
  huge: "(1 << 1048575) - 1",
  short: "2.5",
  full: "1234.123456789012345678901234567891",
  broad: "987654321987654321987654321987.123456789012345678901234567891",
  most: `${"8".repeat(61)}.${"7".repeat(30)}`,
  under: `0.${"9".repeat(30)}`,
  half: "5 / 2",
  third: "1 / 3",
  tiny: 'float("2.2250738585072009e-308")',
  vast: 'float("1.7976931348623157e308")',
  digits: '"7" * 8192',
  letters: '"z" * 8192',
  arabic: '"\\u0667" * 8192',
  fraction: '"0." + "7" * 100000',
  spaced: '" 0." + "7_7" * 30000',
  zeros: '"0" * 100000',
  octets: 'b"\\xff" * 131072',
  sevens: "[7] * 100000",
};

/** What each expression covers. The names in an expression are `OPERANDS`. */
const EXPRESSIONS: readonly (readonly [covers: string, ...expressions: string[]])[] = [
  ["integerOperation integerLimb", "widest + widest", "field - small", "huge + huge", "huge - huge", "-huge"],
  ["integerOperation integerLimb", "field << 9", "field >> 9", "small << 1000000", "huge >> 9", "huge ^ -1", "~word"],
  ["limbProduct", "widest * widest", "field * field", "kilo * kilo", "large * large", "large * small"],
  [
    "quotientLimb",
    "word % small",
    "square % field",
    "huge // small",
    "huge % word",
    "large // kilo",
    "huge // square",
    "huge % large",
  ],
  ["powerStep pow", "pow(3, 2)", "3 ** 39", "3 ** 5000", "2 ** 1000000", "(-1) ** huge", "1 ** small", "small ** 0"],
  ["modularStep pow", "pow(3, field, small)", "pow(3, field, widest)", "pow(3, field, field)", "pow(3, word, kilo)"],
  ["numberComparison", "field < word", "huge == huge + 0", "half < third", "vast < square", "full < short", "full > 0"],
  ["floatOperation", "half + third", "tiny * third", "tiny + tiny", "tiny / 3", "small / 7", "field + half", "-half"],
  ["floatRemainderBit", "half % third", "half // third", "vast % tiny"],
  ["floatPower", "half ** third", "tiny ** third", "2 ** -1074"],
  ["floatConversion", "field / word", "1 / huge", "huge / huge", "str(half)", "str(third)", "str(tiny)", "str(vast)"],
  ["decimalSum", "short + short", "most - full", "most - most", "-most"],
  ["decimalProduct decimalLimbProduct", "short * short", "full * full", "broad * broad", "most * under"],
  ["decimalQuotient decimalQuotientProduct", "short / short", "full / 12", "most / broad", "most % under", "most // 7"],
  ["decimalFromSmall decimal", "decimal(small)", "decimal(widest)", "short + 1", "decimal(short)"],
  ["decimalConversion", "short + word", "short + third", "short + tiny", "int(most)", "float(most)", "float(short)"],
  ["decimalConversion", "most ** 0.5", "short ** 2", "under ** 360", "0.0 ** (10 ** 60)", "1.0 ** (10 ** 60)"],
  ["numeral decimalDigit", 'decimal("2.5")', "decimal(fraction)", "decimal(zeros)", "str(short)", "str(most)"],
  ["numeralCharacter", "decimal(spaced)", "float(spaced)", "decimal((0, sevens, -100000))"],
  ["int", "int(small)", 'int("7")', "int(digits)", "int(letters, 36)", "int(half)", "int(vast)"],
  ["float", "float(small)", 'float("2.5")', 'float("inf")', 'float("2.2250738585072009e-308")', "float(fraction)"],
  ["wideNumeralCharacter", "int(arabic)", "float(arabic)"],
  ["smallIntegerBit", "str(7)", "str(widest)"],
  ["digitGroup digitGroupLimb", "str(word)", "str(field)", "str(numeral)"],
  ["paddingZero", 'format(half, ".100000f")', 'format(short, ".100000f")', 'format(tiny, ".3e")'],
  ["binaryDigit bin", "bin(1)", "bin(huge)"],
  ["oct", "oct(1)", "oct(huge)"],
  ["hex", "hex(1)", "hex(field)", "hex(huge)"],
  ["abs", "abs(-1)", "abs(half)", "abs(short)"],
  ["round", "round(small, -2)", "round(large, -9000)", "round(most)", "round(most, 29)", "round(half)"],
  ["round", "round(half, 1)", "round(third, 2)", "round(tiny, 320)", "round(vast, -290)"],
  ["divmod", "divmod(small, 7)", "divmod(square, field)", "divmod(half, third)"],
  ["integerByte int.to_bytes", "small.to_bytes(4)", 'field.to_bytes(32, "little")', "huge.to_bytes(131072)"],
  [
    "int.from_bytes",
    'int.from_bytes(b"ab", "little")',
    "int.from_bytes(octets, signed=True)",
    "int.from_bytes(sevens)",
  ],
  ["int.bit_count", "small.bit_count()", "huge.bit_count()"],
  ["float.as_integer_ratio", "half.as_integer_ratio()", "tiny.as_integer_ratio()"],
  ["float.fromhex", 'float.fromhex("0x1.8p1")', "float.fromhex(fraction)"],
  ["float.from_number", "float.from_number(small)"],
  ...[
    "real",
    "imag",
    "numerator",
    "denominator",
    "conjugate()",
    "is_integer()",
    "as_integer_ratio()",
    "bit_length()",
  ].map((member) => [`int.${member.replace("()", "")}`, `small.${member}`] as const),
  ...["real", "imag", "conjugate()", "is_integer()", "hex()"].map(
    (member) => [`float.${member.replace("()", "")}`, `third.${member}`] as const,
  ),
];

const setupOf = (expression: string): string =>
  Object.entries(OPERANDS)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(expression))
    .map(([name, value]) => `${name} = ${value}`)
    .join("\n");

export const probes: Probe[] = EXPRESSIONS.flatMap(([covers, ...expressions]) =>
  expressions.map((expression) => ({
    covers: covers.split(" "),
    setup: setupOf(expression),
    body: `result = ${expression}`,
  })),
);
