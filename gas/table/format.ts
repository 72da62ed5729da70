import type { TableSection } from "./rows.js";

export const format: TableSection = {
  natives: [
    ["format(value, format_spec?, /)", 10, "formatBuiltin"],
    ["ascii(obj, /)", 10, "toAscii"],
    ["str.format(*args, **kwargs)", 10, "strFormat"],
    ["str.format_map(mapping, /)", 10, "strFormatMap"],
  ],
  prices: {
    newStr: [10, "str made by `str`, `repr` or `ascii`"],
    joinedPiece: [6, "piece of an f-string"],
    smallDigit: [2, "digit of a small int's text"],
    reprValue: [10, "value turned into text, other than a str"],
    reprContainer: [20, "container turned into text"],
    reprAncestor: [1 / 2, "enclosing container passed over in the search for a cycle"],
    reprObject: [30, "type, function, module or store turned into text"],
    asciiEscape: [16, "character escaped by `ascii`"],
    template: [30, "template of `%` or `str.format`"],
    templateCharacter: [3, "character of a template or a format spec"],
    templateEscape: [14, "`%` or brace in a template"],
    templateField: [30, "field of a template"],
    templateKey: [30, "name, index or key in a field"],
    templateFlag: [6, "flag of a `%` conversion"],
    wideDigit: [10, "character outside ASCII where a template may have a number"],
    formatSpec: [60, "format spec"],
    formatNumber: [60, "number laid out by a format spec"],
    formattedCharacter: [3, "character of a formatted number or of a wide str"],
    groupedDigit: [3, "digit that is grouped"],
  },
};
