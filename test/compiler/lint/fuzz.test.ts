import { expect, it } from "vitest";
import { formatDiagnostic } from "../../../compiler/diagnostics.js";
import { check, lint } from "../../../compiler/lint/index.js";
import { walk } from "../../../compiler/syntax/index.js";
import { NEWEST_RULES } from "../../../gas/index.js";
import { generateProgram, mutate, seeded } from "../syntax/programs.js";

const CONTRACT_KINDS =
  `Name Int Float Str Bytes Bool None FString FormattedValue List Tuple Dict ListComp DictComp Binary
  Unary BoolOp Compare IfExp Call Attribute Subscript Slice Expr Assign AugAssign If While For Break Continue Pass
  Return Assert Raise`.split(/\s+/);

it("damaged source gives diagnostics that point into it, and never an exception", () => {
  const random = seeded(3);
  const codes = new Set();
  for (let round = 0; round < 3000; round++) {
    let source = generateProgram(random);
    if (random(2)) source = `@export\ndef z():\n${source.replace(/^(?=.)/gm, " ")}`;
    for (let count = random(4); count > 0; count--) source = mutate(source, random);
    const lines = source.split(/\r\n?|\n/);
    const { errors, warnings } = lint(source);
    for (const diagnostic of [...errors, ...warnings]) {
      codes.add(diagnostic.code);
      const isInside = diagnostic.column >= 1 && diagnostic.column <= lines[diagnostic.line - 1]?.length + 1;
      if (!isInside || !formatDiagnostic(diagnostic, source, "a.py").endsWith("^")) {
        expect.fail(JSON.stringify({ source, diagnostic }));
      }
    }
  }
  expect(codes.size).toBeGreaterThan(12);
});

it("a module without errors holds only the contract language", () => {
  const random = seeded(4);
  const kinds = new Set();
  for (let round = 0; round < 6000; round++) {
    const program = generateProgram(random);
    const { module, errors } = check(
      `@export\ndef z():\n while 1:\n${program.replace(/^(?=.)/gm, "  ")}`,
      NEWEST_RULES,
    );
    if (errors.length === 0)
      for (const statement of module.body[0].body) walk(statement, ({ kind }) => kinds.add(kind));
  }
  expect([...kinds].filter((kind) => !CONTRACT_KINDS.includes(kind))).toEqual([]);
  expect(kinds.size).toBeGreaterThan(30);
});
