// Calls of every builtin, method and attribute in the gas table. A new row is fuzzed without a word here.
import { KIND_NAMES, type KindName, LIBRARY_TYPES, type Native, natives } from "../../../runtime-asm/abi/index.js";
import { words } from "../grammar.js";
import { type Random, times } from "../random.js";
import type { Script } from "../script.js";
import { type Trial, trialScript } from "./trials.js";
import { RECEIVERS } from "./values.js";

/** What parameters usually take, so that most calls get past the checks of type. `own` is the receiver's kind. */
const USUAL: Readonly<Record<string, string>> = {
  "<int>":
    "start stop end step index count maxsplit width tabsize size length ndigits code k a b mod item bytes_per_sep note_count amount fee public_amount",
  "<small>": "base year month day hour minute second microsecond",
  "<number>": "x y number exp weeks days hours minutes seconds",
  "<iterable>": "iterable iterables sequence items values other others source",
  "<interface>": "interface",
  None: "deployer initiator",
  "<str>": "character msg aux_salt z contract_name recipient",
  "<hex>": "hex_str string vk signature",
  "<name>": "name contract event kind owner developer new_owner new_developer vk_id",
  "<bytes>": "bytes frm to table delete",
  "<dict>": "mapping kwargs params event_data constructor_args",
  "<callable>": "function key",
  "<type>": "type t",
  "<codec>": "encoding",
  "<handler>": "errors",
  "<order>": "byteorder",
  "<spec>": "format_spec",
  "<timeText>": "date_string",
  "<timeFormat>": "format",
  "<element>": `old_root command_binding execution_tag nullifier_digest target_digest payload_digest relayer_digest
    expiry_digest chain_digest entrypoint_digest version_digest vk_hex proof_hex payload_hex`,
  "<elements>": "public_inputs commitments input_nullifiers payload_hashes payload_hexes",
  "[<element>] * 20": "filled_subtrees",
  '[{"vk_id": <name>, "proof_hex": <element>, "public_inputs": <elements>}]': "requests",
  own: "sub prefix suffix sep chars fillchar old new",
};
const usual = new Map(Object.entries(USUAL).flatMap(([rule, names]) => words(names).map((name) => [name, rule])));

/** Where the name of a parameter misleads. */
const EXCEPTIONS: readonly (readonly [signature: RegExp, parameter: string, rule: string])[] = [
  [/^Contract|^static Contract/, "code", "<source>"],
  [/^importlib/, "function", "<name>"],
  [/^importlib/, "contract", '"con_fuzz"'],
  [/\.(index|count|remove|discard)\(/, "value", "<small>"],
  [/^dict|Variable/, "key", "<key>"],
  [/^crypto/, "key", "<hex>"],
  [/^hashlib/, "value", "<hex>"],
  [/^(int|float|decimal)\(/, "x", "<numeral>"],
  [/^pow/, "base", "<number>"],
  [/^issubclass/, "other", "<type>"],
  [/str\.maketrans/, "x", "<dict>"],
  [/str\.translate/, "table", "<dict>"],
  [/clone_from/, "source", "<hash>"],
  [/^Hash/, "args", "<key>"],
  [/^indexed/, "args", "<type>"],
];

function typeName(kind: KindName): string {
  const [library, attribute] = LIBRARY_TYPES.find(([, , type]) => type === kind) ?? [];
  return library ? `${RECEIVERS[library]}.${attribute}` : KIND_NAMES[kind];
}

export function nativeTrial(native: Native, random: Random): Trial {
  const { form, name, signature } = native;
  const owner = native.owners.length > 0 ? random.pick(native.owners) : "None";
  const own = RECEIVERS[owner] ?? "<any>";
  const operands: string[] = [];
  const operand = (rule: string): string => `x${operands.push(rule) - 1}`;
  const argument = (parameter: string): string => {
    const exception = EXCEPTIONS.find(([pattern, named]) => named === parameter && pattern.test(signature));
    const rule = exception?.[2] ?? usual.get(parameter) ?? "<any>";
    if (operands.length > 0 && random.oneIn(15)) return "x0";
    return operand(random.oneIn(6) ? "<any>" : rule === "own" ? own : rule);
  };

  const args: string[] = [];
  let callee = form === "function" ? name : typeName(owner);
  if (form === "static") callee += `.${name}`;
  if (form === "attribute") return { body: `result = ${operand(own)}.${name}`, operands };
  if (form === "method") {
    const receiver = operand(random.oneIn(12) ? "<any>" : own);
    const isUnbound = random.oneIn(12);
    callee = `${isUnbound ? callee : receiver}.${name}`;
    if (isUnbound) args.push(receiver);
  }

  const keywords: string[] = [];
  let isPositional = true;
  native.parameters.forEach((parameter, index) => {
    const isSkipped = random.oneIn(parameter.optional ? 3 : 40);
    if (isSkipped || index >= native.positional || (index >= native.positionalOnly && random.oneIn(8))) {
      isPositional = false;
    }
    if (isSkipped) return;
    if (isPositional) args.push(argument(parameter.name));
    else if (index >= native.positionalOnly) keywords.push(`${parameter.name}=${argument(parameter.name)}`);
  });
  const rest = /[( ]\*(\w+)/.exec(signature)?.[1] ?? "";
  if (native.rest || random.oneIn(30)) args.push(...times(random.pick([0, 1, 1, 2, 3]), () => argument(rest)));
  if (random.oneIn(native.keywordRest ? 2 : 30)) {
    keywords.push(random.oneIn(2) ? `extra=${operand("<any>")}` : `**${operand("<dict>")}`);
  }
  const list = [...args, ...keywords].join(", ");
  const seeding = owner === "Random" && !random.oneIn(10) ? "random.seed()\n" : "";
  return { body: `${seeding}result = ${random.oneIn(5) ? `same(${callee})` : callee}(${list})`, operands };
}

/** A native of newer rules would have older ones refuse the whole contract, so those have targets of their own. */
const ORIGINAL = natives.filter(({ feature }) => !feature);

export const nativesScript = (random: Random): Script =>
  trialScript(random, () => nativeTrial(random.pick(ORIGINAL), random));
