// What the builtins and libraries hold. Names and parameters come from the gas table, which says nothing of results.
import { KIND_NAMES, type KindName, LIBRARY_TYPES, type Native, natives } from "../../../runtime-asm/abi/index.js";
import { STORE_PARAMETERS } from "../names.js";

/** A native that is not listed has a result of unknown kind, about which nothing is ever reported. */
const RESULTS: Partial<Record<KindName, string>> = {
  Str: `ctx.caller ctx.signer ctx.this hashlib.* importlib.code_hash ascii bin chr format hex oct str.capitalize
    str.casefold str.format str.join str.lower str.lstrip str.removeprefix str.removesuffix str.replace str.rstrip
    str.strip str.title str.upper str.zfill`,
  Int: `len ord random.getrandbits random.randint random.randrange Datetime.year Datetime.month Datetime.day
    Datetime.hour Datetime.minute Datetime.second Datetime.microsecond`,
  Bool: `all any isinstance issubclass crypto.verify crypto.key_is_valid importlib.exists importlib.has_export
    importlib.enforce_interface str.startswith str.endswith str.isalnum str.isalpha str.isascii str.isdigit
    zk.verify_groth16 zk.verify_groth16_bn254 zk.has_verifying_key`,
  None: `Variable.set Variable.append Variable.extend Variable.insert Variable.remove Variable.update Variable.clear
    Hash.clear Hash.clone_from LogEvent.write_event random.seed random.shuffle list.append list.extend list.insert
    list.remove list.clear list.reverse list.sort dict.update dict.clear set.add set.discard set.remove`,
  List: "sorted map filter str.split Hash.all ForeignHash.all random.choices",
  Tuple: "ctx.entry",
  Dict: "importlib.contract_info Contract.get_info",
  Datetime: "Datetime.strptime",
  Timedelta: "datetime.*",
};

const results = new Map(
  Object.entries(RESULTS).flatMap(([kind, names]) => names.split(/\s+/).map((name) => [name, kind as KindName])),
);

/** The kind that a call of a native gives, or that an attribute has. */
export function resultOf(
  { form, name, owners }: Native,
  owner: KindName | undefined = owners[0],
): KindName | undefined {
  if (form === "constructor") return owner;
  if (owner === undefined) return results.get(name);
  return results.get(`${KIND_NAMES[owner]}.${name}`) ?? results.get(`${KIND_NAMES[owner]}.*`);
}

/** The kinds of the block's values, by their names in a contract. */
export const BLOCK_VALUES: ReadonlyMap<string, KindName> = new Map([
  ["now", "Datetime"],
  ["block_num", "Int"],
  ["block_hash", "Str"],
  ["chain_id", "Str"],
]);

const memberNames = new Map<KindName, ReadonlySet<string>>();

export function memberNamesOf(owner: KindName): ReadonlySet<string> {
  if (!memberNames.has(owner)) {
    const members = natives.filter(({ form, owners }) => form !== "constructor" && owners.includes(owner));
    const types = LIBRARY_TYPES.filter(([library]) => library === owner);
    memberNames.set(owner, new Set([...members.map(({ name }) => name), ...types.map(([, name]) => name)]));
  }
  return memberNames.get(owner)!;
}

/** The table's row for a store takes any arguments and always fails, since only a declaration makes a store. */
export function asDeclared(native: Native): Native {
  if (native.form !== "constructor" || !Object.hasOwn(STORE_PARAMETERS, native.name)) return native;
  const optional = !native.name.startsWith("Foreign");
  const parameters = STORE_PARAMETERS[native.name as keyof typeof STORE_PARAMETERS].map((name) => ({ name, optional }));
  return { ...native, parameters, positional: 0, rest: false, keywordRest: false };
}

/** A native's parameters as Python writes them. `spell` writes each one, which is `*args` for the rest. */
export function parameterList(native: Native, spell: (name: string, optional: boolean) => string): string[] {
  const { parameters, positional, positionalOnly, rest, keywordRest } = asDeclared(native);
  const words = parameters.map(({ name, optional }) => spell(name, optional));
  const star = rest ? [spell("*args", false)] : positional < words.length ? ["*"] : [];
  return [
    ...words.slice(0, positionalOnly),
    ...(positionalOnly > 0 ? ["/"] : []),
    ...words.slice(positionalOnly, positional),
    ...star,
    ...words.slice(positional),
    ...(keywordRest ? [spell("**kwargs", false)] : []),
  ];
}

export const signatureOf = (native: Native): string =>
  `${native.name}(${parameterList(native, (name, optional) => (optional ? `${name}=...` : name)).join(", ")})`;
