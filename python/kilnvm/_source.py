"""Contracts' source: taking it from a function, and finding what it declares."""

import ast
import inspect
import os
import re
from collections.abc import Callable
from typing import NamedTuple

from kilnvm._coverage import note_origin

Code = str | Callable[..., object]

# Patterns and not `ast`, because a contract may use syntax that is newer than this Python.
STRING_OR_COMMENT = re.compile(r"""#.*|('''|\"\"\"|'|")(?:\\[\s\S]|[^\\])*?\1""")
EXPORT = re.compile(r"^@\s*export\b[\s\S]*?^def\s+(\w+)", re.MULTILINE)
STORE = re.compile(r"^(\w+)\s*=[\s(\\]*(Hash|Variable)\s*\(", re.MULTILINE)


class Origin(NamedTuple):
    filename: str
    lines_before: int


# Where the sources that were taken from functions stand, for tracebacks.
origins: dict[str, Origin] = {}


def source_of(code: Code) -> str:
    if isinstance(code, str):
        return code
    if not inspect.isfunction(code):
        raise TypeError(f"A contract is source text or a function, not {type(code).__name__}")
    lines, start = inspect.getsourcelines(code)
    # An indented definition parses only inside a block.
    opening = ["if True:\n"] if lines[0][0].isspace() else []
    lines = opening + lines
    tree = ast.parse("".join(lines))
    function = next((node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)), None)
    if function is None:
        raise TypeError("A contract's function must be defined with `def`")
    first = function.body[0]
    first_line = min(node.lineno for node in [first, *getattr(first, "decorator_list", [])])
    indent = lines[first.lineno - 1][: first.col_offset]
    within_strings = {
        number
        for node in ast.walk(function)
        if isinstance(node, ast.Constant | ast.JoinedStr)
        for number in range(node.lineno + 1, (node.end_lineno or node.lineno) + 1)
    }
    source = "".join(
        line if number in within_strings else line.removeprefix(indent)
        for number, line in enumerate(lines[first_line - 1 :], first_line)
    )
    origin = origins[source] = Origin(code.__code__.co_filename, start + first_line - len(opening) - 2)
    note_origin(source, path=os.path.abspath(origin.filename), linesBefore=origin.lines_before)
    return source


def lines_of(source: str) -> list[str]:
    return re.split(r"\r\n?|\n", source.removeprefix("\ufeff"))


def declarations(source: str) -> dict[str, str]:
    """`export`, `Hash` or `Variable`, by name."""
    code = STRING_OR_COMMENT.sub("", "\n".join(lines_of(source)))
    return dict(STORE.findall(code)) | dict.fromkeys(EXPORT.findall(code), "export")
