/**
 * The syntax tree. It follows CPython's `ast`, except that chains (`elif`, left-associative operators) are flat, so
 * that a consumer's recursion is bounded by MAX_NESTING and never by the length of the source.
 */

/** The greatest depth of a tree, counted in statements, expressions and patterns. */
export const MAX_NESTING = 100;

/** Both count from 1, and a column counts code points. */
export interface Position {
  line: number;
  column: number;
}

type Of<Kind extends string, Fields = unknown> = Position & { kind: Kind } & Fields;

export interface Module {
  kind: "Module";
  body: Statement[];
  /** They leave no other trace in the tree, and the linter forbids them. */
  semicolons: Position[];
}

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "<<" | ">>" | "&" | "|" | "^" | "@";
export type UnaryOperator = "+" | "-" | "~" | "not";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

/** One step of a flat chain; `position` is the operator's. */
export interface Link<Operator> {
  operator: Operator;
  operand: Expression;
  position: Position;
}

/** `name=value` in a call, or `**value` when the name is undefined. */
export interface Keyword extends Position {
  name: string | undefined;
  value: Expression;
}

/** `key: value` in a dict display, or `**value` when the key is undefined. */
export interface DictEntry {
  key: Expression | undefined;
  value: Expression;
}

/** One `for` clause of a comprehension, with the `if` clauses that follow it. */
export interface Comprehension extends Position {
  target: Expression;
  iterable: Expression;
  conditions: Expression[];
  isAsync: boolean;
}

export interface Parameter extends Position {
  name: string;
  annotation: Expression | undefined;
  default: Expression | undefined;
}

export interface Parameters {
  positionalOnly: Parameter[];
  positional: Parameter[];
  /** `*args` */
  restPositional: Parameter | undefined;
  keywordOnly: Parameter[];
  /** `**kwargs` */
  restKeywords: Parameter | undefined;
}

export type Name = Of<"Name", { name: string }>;
export type Int = Of<"Int", { value: bigint }>;
/** The literal's text in lower case without underscores, such as `1.5`, `.5`, `1.` or `01e+3`. */
export type Float = Of<"Float", { text: string }>;
/** Code points, because a JavaScript string would fuse the two of `"\ud83d\ude00"`. */
export type Str = Of<"Str", { codePoints: number[] }>;
export type Bytes = Of<"Bytes", { value: Uint8Array }>;
export type Bool = Of<"Bool", { value: boolean }>;
export type None = Of<"None">;
/** `{x=}` arrives as its text in a Str part, then a FormattedValue with the conversion that Python implies. */
export type FString = Of<"FString", { parts: (Str | FormattedValue)[] }>;
export type FormattedValue = Of<
  "FormattedValue",
  { value: Expression; conversion: "s" | "r" | "a" | undefined; spec: FString | undefined }
>;
export type List = Of<"List", { elements: Expression[] }>;
export type Tuple = Of<"Tuple", { elements: Expression[] }>;
export type Dict = Of<"Dict", { entries: DictEntry[] }>;
export type ListComp = Of<"ListComp", { element: Expression; clauses: Comprehension[] }>;
export type DictComp = Of<"DictComp", { key: Expression; value: Expression; clauses: Comprehension[] }>;
/** Operators of one precedence, applied from the left. `**` has exactly one link and nests to the right. */
export type Binary = Of<"Binary", { first: Expression; rest: Link<BinaryOperator>[] }>;
export type Unary = Of<"Unary", { operator: UnaryOperator; operand: Expression }>;
export type BoolOp = Of<"BoolOp", { operator: "and" | "or"; operands: Expression[] }>;
export type Compare = Of<"Compare", { first: Expression; rest: Link<CompareOperator>[] }>;
export type IfExp = Of<"IfExp", { test: Expression; body: Expression; orelse: Expression }>;
export type Call = Of<"Call", { callee: Expression; args: Expression[]; keywords: Keyword[] }>;
/** Like every node, it is placed where its text starts, which is where `value` does. */
export type Attribute = Of<"Attribute", { value: Expression; name: string; namePosition: Position }>;
export type Subscript = Of<"Subscript", { value: Expression; index: Expression }>;
/** Only as a subscript's index, or as an element of a Tuple that is one. */
export type Slice = Of<
  "Slice",
  { lower: Expression | undefined; upper: Expression | undefined; step: Expression | undefined }
>;

/** The expressions that a contract may hold. */
export type ContractExpression =
  | Name
  | Int
  | Float
  | Str
  | Bytes
  | Bool
  | None
  | FString
  | FormattedValue
  | List
  | Tuple
  | Dict
  | ListComp
  | DictComp
  | Binary
  | Unary
  | BoolOp
  | Compare
  | IfExp
  | Call
  | Attribute
  | Subscript
  | Slice;

/** Expressions that are read only so that the linter can name them. */
export type ForbiddenExpression =
  | Of<"Imaginary", { text: string }>
  | Of<"Ellipsis">
  | Of<"TemplateString", { parts: (Str | FormattedValue)[] }>
  | Of<"Set", { elements: Expression[] }>
  | Of<"SetComp" | "GeneratorExp", { element: Expression; clauses: Comprehension[] }>
  | Of<"Lambda", { parameters: Parameters; body: Expression }>
  | Of<"NamedExpr", { target: Name; value: Expression }>
  | Of<"Starred" | "Await" | "YieldFrom", { value: Expression }>
  | Of<"Yield", { value: Expression | undefined }>;

export type Expression = ContractExpression | ForbiddenExpression;

/** The position is that of the `if` or `elif` keyword. */
export interface Branch extends Position {
  test: Expression;
  body: Statement[];
}

/** `name` may be dotted, or `*`. */
export interface Alias extends Position {
  name: string;
  alias: string | undefined;
}

export interface Handler extends Position {
  type: Expression | undefined;
  name: string | undefined;
  body: Statement[];
}

export interface WithItem {
  context: Expression;
  target: Expression | undefined;
}

/** A `match` pattern, reduced to the expressions that it evaluates and the names that it binds. */
export type Pattern = Of<"Pattern", { values: Expression[]; patterns: Pattern[]; name: string | undefined }>;

export interface MatchCase {
  pattern: Pattern;
  guard: Expression | undefined;
  body: Statement[];
}

export type Expr = Of<"Expr", { value: Expression }>;
/** A target is a Name, Attribute or Subscript, or a Tuple or List of targets. */
export type Assign = Of<"Assign", { targets: Expression[]; value: Expression }>;
export type AugAssign = Of<"AugAssign", { target: Expression; operator: BinaryOperator; value: Expression }>;
export type If = Of<"If", { branches: Branch[]; orelse: Statement[] }>;
export type While = Of<"While", { test: Expression; body: Statement[]; orelse: Statement[] }>;
export type For = Of<
  "For",
  { target: Expression; iterable: Expression; body: Statement[]; orelse: Statement[]; isAsync: boolean }
>;
export type Break = Of<"Break">;
export type Continue = Of<"Continue">;
export type Pass = Of<"Pass">;
export type Return = Of<"Return", { value: Expression | undefined }>;
export type Assert = Of<"Assert", { test: Expression; message: Expression | undefined }>;
export type Raise = Of<"Raise", { exception: Expression | undefined; cause: Expression | undefined }>;
export type Import = Of<"Import", { names: Alias[] }>;
/** The position is that of `def`, not of a decorator. A type parameter's bound is its `annotation`. */
export type FunctionDef = Of<
  "FunctionDef",
  {
    name: string;
    decorators: Expression[];
    typeParameters: Parameter[];
    parameters: Parameters;
    returns: Expression | undefined;
    body: Statement[];
    isAsync: boolean;
  }
>;

/** The statements that a contract may hold. */
export type ContractStatement =
  | Expr
  | Assign
  | AugAssign
  | If
  | While
  | For
  | Break
  | Continue
  | Pass
  | Return
  | Assert
  | Raise
  | Import
  | FunctionDef;

/** Statements that are read only so that the linter can name them. */
export type ForbiddenStatement =
  | Of<"AnnAssign", { target: Expression; annotation: Expression; value: Expression | undefined }>
  | Of<"Delete", { targets: Expression[] }>
  | Of<"Global" | "Nonlocal", { names: string[] }>
  | Of<"ImportFrom", { module: string; names: Alias[] }>
  | Of<"With", { items: WithItem[]; body: Statement[]; isAsync: boolean }>
  | Of<"Try", { body: Statement[]; handlers: Handler[]; orelse: Statement[]; finalBody: Statement[]; isStar: boolean }>
  | Of<"Match", { subject: Expression; cases: MatchCase[] }>
  | Of<"TypeAlias", { name: Name; typeParameters: Parameter[]; value: Expression }>
  | Of<
      "ClassDef",
      {
        name: string;
        decorators: Expression[];
        typeParameters: Parameter[];
        bases: Expression[];
        keywords: Keyword[];
        body: Statement[];
      }
    >;

export type Statement = ContractStatement | ForbiddenStatement;

export type Node = Statement | Expression | Pattern;
