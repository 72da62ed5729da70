"""Read a JSON list of sources, and write for each what CPython's parser makes of it, in the form of outline.ts."""

import ast
import json
import sys
import warnings

OPERATORS = dict(
    pair.split(":")
    for pair in (
        "Add:+ Sub:- Mult:* Div:/ FloorDiv:// Mod:% Pow:** LShift:<< RShift:>> BitAnd:& BitOr:| BitXor:^ MatMult:@ "
        "UAdd:+ USub:- Invert:~ Not:not And:and Or:or Eq:== NotEq:!= Lt:< LtE:<= Gt:> GtE:>= Is:is IsNot:isnot "
        "In:in NotIn:notin"
    ).split()
)
OPAQUE = ("Try", "TryStar", "With", "AsyncWith", "Match", "ClassDef", "TypeAlias", "Delete", "ImportFrom", "TemplateStr")
IGNORED_FIELDS = ("ctx", "kind", "type_comment", "type_ignores", "type_params", "simple")
POSITIONED = (ast.stmt, ast.expr, ast.arg, ast.keyword, ast.alias)


def constant(value):
    if isinstance(value, str):
        return ["str", [ord(character) for character in value]]
    if isinstance(value, bytes):
        return ["bytes", list(value)]
    if type(value) is int:
        return ["int", hex(value)]
    if type(value) is float:
        return ["float", min(value, sys.float_info.max)]
    return ["complex" if isinstance(value, complex) else repr(value)]


def outline(node, lines):
    """Positions are left out where `lines` is None: inside f-strings, where Python 3.11 has none to trust."""
    if isinstance(node, list):
        return [outline(item, lines) for item in node]
    if not isinstance(node, ast.AST):
        return node
    kind = type(node).__name__
    if kind in OPERATORS:
        return OPERATORS[kind]
    head = kind
    if lines and isinstance(node, POSITIONED):
        head += f"@{node.lineno}:{len(lines[node.lineno - 1][: node.col_offset].decode()) + 1}"
    if kind in OPAQUE:
        return [head]
    if kind == "Constant":
        return [head, *constant(node.value)]
    if kind == "JoinedStr":
        return [head, outline([part for part in node.values if getattr(part, "value", None) != ""], None)]
    return [head, *(outline(value, lines) for name, value in ast.iter_fields(node) if name not in IGNORED_FIELDS)]


def describe(source):
    try:
        return {"tree": outline(ast.parse(source).body, source.encode().splitlines())}
    except SyntaxError as error:
        return {"line": error.lineno, "message": error.msg}
    except ValueError as error:
        return {"line": None, "message": str(error)}


warnings.simplefilter("ignore")
json.dump([describe(source) for source in json.load(sys.stdin.buffer)], sys.stdout)
