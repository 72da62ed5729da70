import { asText, charge, create, Fault, fail, Price, Value } from "../core";
import { Char, isOneOf, letter } from "./characters";
import { Scanner } from "./scanner";

/** `[[fill]align][sign][z][#][0][width][grouping][.[precision][grouping]][type]`. An absent character is 0. */
@unmanaged
export class Spec {
  width!: i64;
  /** -1 if absent. */
  precision!: i64;
  fill!: i32;
  align!: i32;
  sign!: i32;
  grouping!: i32;
  fractionGrouping!: i32;
  type!: i32;
  positiveZero!: bool;
  alternate!: bool;

  reset(): Spec {
    this.width = 0;
    this.precision = -1;
    this.fill = Char.Space;
    this.align = Char.Greater;
    this.sign = 0;
    this.grouping = 0;
    this.fractionGrouping = 0;
    this.type = 0;
    this.positiveZero = false;
    this.alternate = false;
    return this;
  }
}

const ALIGNMENTS = "<>=^";

/** Parses a spec that is not empty. Strs align left by default, and numbers right. */
export function parseSpec(source: Value, subject: Value, defaultAlign: i32, defaultType: i32): Spec {
  charge(Price.formatSpec);
  const text = asText(source);
  const scanner = Scanner.over(text);
  const spec = create<Spec>().reset();

  const hasFill = text.length > 1 && isOneOf(text.at(1), ALIGNMENTS);
  if (hasFill) spec.fill = scanner.take();
  const align = scanner.acceptOneOf(ALIGNMENTS);
  spec.align = align ? align : defaultAlign;
  spec.sign = scanner.acceptOneOf("+- ");
  spec.positiveZero = scanner.accept(letter("z"));
  spec.alternate = scanner.accept(Char.Hash);
  if (!hasFill && scanner.accept(Char.Zero)) {
    spec.fill = Char.Zero;
    if (!align && defaultAlign == Char.Greater) spec.align = Char.Equals;
  }
  spec.width = max<i64>(scanner.number(), 0);
  spec.grouping = scanner.acceptOneOf(",_");
  if (scanner.accept(Char.Point)) {
    spec.precision = scanner.number();
    spec.fractionGrouping = scanner.acceptOneOf(",_");
    if (spec.precision < 0 && !spec.fractionGrouping) fail(Fault.ValueError, "Format specifier missing precision");
  }
  spec.type = scanner.done ? defaultType : scanner.take();
  if (!scanner.done) fail(Fault.ValueError, "Invalid format specifier {r} for object of type '{t}'", source, subject);
  if (!allowsGrouping(spec))
    fail(Fault.ValueError, "Cannot group digits with the type in format specifier {r}", source);
  return spec;
}

function allowsGrouping(spec: Spec): bool {
  if (spec.fractionGrouping && spec.type == letter("n")) return false;
  if (!spec.grouping || !spec.type || isOneOf(spec.type, "dfeEFgG%")) return true;
  return spec.grouping == Char.Underscore && isOneOf(spec.type, "boxX");
}
