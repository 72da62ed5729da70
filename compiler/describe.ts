import { type RulesOption, rulesOf } from "../gas/index.js";
import { KIND_NAMES } from "../runtime-asm/abi/index.js";
import { lower, parametersOf, type StoreKind } from "./bytecode/index.js";
import { parseAndLint } from "./compile.js";
import type * as ast from "./syntax/index.js";

export interface FunctionAbi {
  readonly name: string;
  readonly parameters: readonly {
    readonly name: string;
    readonly annotation: string | null;
    readonly optional: boolean;
  }[];
  /** Whether it takes other keywords too, by `**kwargs`. */
  readonly otherKeywords: boolean;
  readonly returns: string | null;
  readonly typecheck: boolean;
}

export interface EventAbi {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly types: readonly string[]; readonly indexed: boolean }[];
}

export interface ContractAbi {
  readonly functions: readonly FunctionAbi[];
  readonly constructor: FunctionAbi | null;
  readonly variables: readonly { readonly name: string; readonly kind: StoreKind }[];
  /** Those declared at the top level with a schema that is known at compile time. */
  readonly events: readonly EventAbi[];
}

function spell(annotation: ast.Expression): string {
  switch (annotation.kind) {
    case "Name":
      return annotation.name;
    case "None":
      return "None";
    case "Attribute":
      return `${spell(annotation.value)}.${annotation.name}`;
    case "Subscript":
      return `${spell(annotation.value)}[${spell(annotation.index)}]`;
    case "Tuple":
      return annotation.elements.map(spell).join(", ");
    case "Binary":
      return [annotation.first, ...annotation.rest.map(({ operand }) => operand)].map(spell).join(" | ");
    default:
      return "Any";
  }
}

/** What callers and indexers need to know of a contract. Throws a `CompileError` if it is not a valid one. */
export function describe(source: string, options: RulesOption = {}): ContractAbi {
  const rules = rulesOf(options.rules);
  const tree = parseAndLint(source, rules);
  const bytecode = lower(tree, rules);
  const definitions = tree.body.filter((statement) => statement.kind === "FunctionDef");
  const withRole = (wanted: string): FunctionAbi[] =>
    bytecode.functions.slice(0, definitions.length).flatMap(({ name, role, annotations, signature }, index) => {
      if (role !== wanted) return [];
      const { returns } = definitions[index];
      const parameters = parametersOf(definitions[index])
        .slice(0, signature.names.length)
        .map(({ name, annotation, default: initial }) => ({
          name,
          annotation: annotation ? spell(annotation) : null,
          optional: initial !== undefined,
        }));
      return [
        {
          name,
          parameters,
          otherKeywords: signature.keywordRest,
          returns: returns ? spell(returns) : null,
          typecheck: annotations !== undefined,
        },
      ];
    });
  return {
    functions: withRole("export"),
    constructor: withRole("constructor")[0] ?? null,
    variables: bytecode.stores.map(({ name, of }) => ({ name, kind: of })),
    events: bytecode.events.map(({ name, fields }) => ({
      name,
      fields: fields.map((field) => ({ ...field, types: field.types.map((kind) => KIND_NAMES[kind]) })),
    })),
  };
}
