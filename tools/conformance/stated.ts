// The differences that are meant, as docs/xian.md lists them. Each is known by its cause or its exact effect.
import { Decimal } from "decimal.js";
import { STRING_LITERAL } from "./generate/index.js";
import { agree, type Fields, rewritten, withoutBigIntTags } from "./receipts.js";

export interface Evidence {
  /** The code that the step can reach. */
  readonly source: string;
  readonly kiln: Fields;
  readonly xian: Fields;
}

type Test = (evidence: Evidence) => boolean;

const failure = ({ error, message }: Fields): string => (error ? `${error}: ${message}` : "");
const uses =
  (pattern: RegExp): Test =>
  ({ source }) =>
    pattern.test(source);
const xianFails =
  (pattern: RegExp): Test =>
  ({ xian }) =>
    pattern.test(failure(xian));
const kilnFails =
  (pattern: RegExp): Test =>
  ({ kiln }) =>
    pattern.test(failure(kiln));
const kilnSucceeds: Test = ({ kiln }) => kiln.status === 0;
const xianSucceeds: Test = ({ xian }) => xian.status === 0;
const bothSucceed: Test = (evidence) => kilnSucceeds(evidence) && xianSucceeds(evidence);
const all =
  (...tests: Test[]): Test =>
  (evidence) =>
    tests.every((test) => test(evidence));
const agreeAfter =
  (rewrite: (text: string) => string): Test =>
  ({ kiln, xian }) =>
    agree(...([kiln, xian].map((receipt) => rewritten(withoutBigIntTags(receipt), rewrite)) as [Fields, Fields]));

const hasLongDecimal: Test = ({ source }) =>
  (source.replace(STRING_LITERAL, "''").match(/(?<![\w.])\d*\.\d+(e[-+]?\d+)?/g) ?? []).some(
    (literal) => !new Decimal(literal).eq(Number(literal)),
  );

/** Where the recorded cases overrule the current release. */
const RECORDED: Readonly<Record<string, Test>> = {
  "a big int in a list has no tag": agreeAfter((text) => text),
  "a refused deployment is a LintingError": all(kilnFails(/^LintingError/), xianFails(/^CompilerError/)),
  "f-strings have Python's full syntax": all(
    kilnSucceeds,
    xianFails(/^CompilerError/),
    uses(/\bf("""|'''|"|').*\{.*[!:='"\\].*\}/),
  ),
  "an integer literal has attributes": all(kilnSucceeds, xianFails(/^CompilerError.*parse_error/), uses(/\(\d\w*\)\./)),
  "a comprehension can run over a conditional": all(
    kilnSucceeds,
    xianFails(/^CompilerError.*unexpected token 'else'/),
    uses(/\bfor .* in \(.* if .* else /),
  ),
  "a dict display can spread a condition": all(
    kilnSucceeds,
    xianFails(/^CompilerError.*unexpected token '(or|and|if)'/),
    uses(/\*\*\(.* (or|and|if) /),
  ),
  "a decimal literal keeps all its digits": hasLongDecimal,
  "a literal keeps a surrogate": uses(/\\(u|U0000)d[89a-f]/i),
  "a cyclic value cannot be stored": all(kilnFails(/^ValueError: Circular/), xianFails(/^RecursionError/)),
};

/** A name is stored, and then its value is changed in place. */
const changesWhatItStored = uses(/(?:\] = |\.set\()(\w+)\)?\n.*\b\1(\.\w+\(|\[[^\n]*\] \S?= | [+|]= )/s);
const withTextsSorted = agreeAfter((text) => (/[[{]/.test(text) ? [...text].sort().join("") : text));

const ON_PURPOSE: Readonly<Record<string, Test>> = {
  "hashlib has more functions": xianFails(/^AttributeError.*'(sha3|sha256|keccak256_(text|hex))'/),
  "ctx.owner can be set": xianFails(/^AttributeError: property 'owner'/),
  "Hash.all() is in key order": all(uses(/\.all\(/), withTextsSorted),
  "a write takes a copy": all(changesWhatItStored, bothSucceed),
  "round(decimal, n) is a decimal, half to even": all(uses(/\bround\(.*(\d\.\d|decimal\().*, /), kilnSucceeds),
  "decimals accept format specs": xianFails(/^TypeError: unsupported format string passed to ContractingDecimal/),
  "tuples can be set members": all(uses(/set\(/), xianFails(/^RecursionError/)),
  "event fields can be bytes": all(uses(/\bbytes\b/), kilnSucceeds, xianFails(/^AssertionError: Each type in args/)),
  "`is` compares numbers and texts by value": all(
    uses(/ is (?!(not )?(None|True|False)\b)/),
    agreeAfter((text) => text.replace(/\b(true|false)\b/gi, "bool")),
  ),
  "no text holds an address": ({ xian }) => / at 0x[0-9a-f]{6}/.test(JSON.stringify(xian)),
  "a name means what it did until a store or a private function takes it": xianFails(
    /^NameError: name '__\w+' is not defined/,
  ),
  "an interface is met by declarations": all(
    uses(/enforce_interface/),
    ({ kiln, xian }) =>
      kiln.status === 0 &&
      (xian.result === "true" || /^AttributeError.* has no attribute '__closure__'/.test(failure(xian))),
  ),
  "only exports can be reached": all(kilnFails(/^AttributeError: module '\w+' has no attribute/), xianSucceeds),
  "str.format reads no attributes": kilnFails(/^ValueError: Attributes cannot be read in a format string/),
  "a deployment cannot name another deployer": kilnFails(/^AssertionError: The (initiator|deployer) must be/),
  "a verifying key without points is refused": kilnFails(
    /^AssertionError: invalid verifying key bytes: the key has no points/,
  ),
  "E022 reports what Xian refuses later": ({ kiln, xian }) =>
    xian.status === 0 && (kiln.diagnostics as Fields[] | undefined)?.every(({ code }) => code === "E022") === true,
  "calls can nest 1,024 deep": all(uses(/^def (\w+)\(.*(\n .*)*\b\1\(/m), kilnSucceeds, xianFails(/^RecursionError/)),
  "a key can have 1,024 characters": all(kilnSucceeds, xianFails(/^BadValsizeError/)),
  "sets have all of Python's methods": xianFails(/^AttributeError: 'ContractingSet' .* '(\w+_)?update'/),
  "a set made from dict views is sorted": all(
    uses(/\.(keys|items)\(\)\)* [-|&^]|[-|&^] .*\.(keys|items)\(\)/),
    withTextsSorted,
  ),
  "a set made from dict views can be encoded": all(
    kilnSucceeds,
    xianFails(/^TypeError: Object of type set is not JSON/),
  ),
  "there are no complex numbers": kilnFails(/^ValueError: a negative number cannot be raised to a fractional power/),
  "only Unicode, ASCII and Latin-1 encodings": all(kilnFails(/^LookupError: unknown encoding/), xianSucceeds),
};

const STATED = { ...RECORDED, ...ON_PURPOSE };

export const statedDifference = (evidence: Evidence): string | undefined =>
  Object.keys(STATED).find((name) => STATED[name](evidence));
