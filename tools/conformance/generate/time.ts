import { type Grammar, lines } from "./grammar.js";
import type { Random } from "./random.js";

/** Directives of `strptime`, each with texts that it should and should not take. */
const DIRECTIVES: Readonly<Record<string, string>> = {
  Y: "2024;1999;0001;0000;24",
  y: "00;68;69;7",
  m: "1;02;12;13",
  d: "1;09;28;29;31; 5",
  H: "0;07;23;24",
  I: "1;12;00",
  M: "0;59;60",
  S: "5;59;61",
  f: "5;000123;1234567",
  p: "AM;pm",
  b: "Feb;DEC;Sept",
  B: "February;may",
  a: "Mon;sun",
  A: "Friday",
  j: "1;060;366",
  w: "0;6",
  u: "1;7",
  U: "0;09;53",
  W: "00;1;52",
  G: "2020;2021",
  V: "01;53",
  z: "Z;+0100;-05:30;+01",
  F: "2024-02-29",
  T: "23:59:01",
  c: "Tue Aug 16 21:30:00 1988",
  x: "08/16/88",
  X: "21:30:00",
  "%": "%",
  Q: "1",
};

function parsedTime(random: Random): string {
  const common = Object.keys(DIRECTIVES).slice(0, 9);
  const letters = new Set(random.several(1, 4, () => random.pick(random.pick([common, Object.keys(DIRECTIVES)]))));
  const separator = random.pick(["-", " ", "/", "", "T"]);
  const [text, format] = [(letter: string) => `«${DIRECTIVES[letter]}»`, (letter: string) => `%${letter}`].map(
    (write) => [...letters].map(write).join(separator),
  );
  return `datetime.datetime.strptime('${text}', '${format}')`;
}

export const time: Grammar = {
  datetime: {
    leaves: lines`
      now
      datetime.datetime(«1;1900;1970;2000;2024;9999», «1;2;12», «1;15;28»«;, 23;, 23, 59, 59;, 0, 0, 1, 500»)
      datetime.datetime(year=2024, month=«2;7», day=«1;29»)`,
    forms: [
      "datetime.datetime(2023, 2, $small«;, minute=$small;, microsecond=$int»)",
      "$datetime + $timedelta",
      "$timedelta «+;-» $datetime",
      parsedTime,
      parsedTime,
    ],
  },
  timedelta: {
    leaves: lines`
      datetime.«WEEKS;DAYS;HOURS;MINUTES;SECONDS»
      datetime.timedelta(«weeks;days;hours;minutes;seconds»=$«small;small;number»)
      datetime.timedelta($small, $small«;, $small, $small, $small»)`,
    forms: ["$datetime - $datetime", "$timedelta «+;-;*» $timedelta", "$timedelta * $«small;int»"],
  },
};
