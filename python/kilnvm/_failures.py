"""Turns a failed receipt into the exception that the contract raised."""

import ast
import builtins
import decimal
import inspect
import linecache
import re
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

from xian_runtime_types.decimal import DecimalOverflowError

from kilnvm._process import Receipt
from kilnvm._source import Origin, lines_of, origins


class LintingError(ValueError):
    """A source breaks the rules of the contract language."""


class ChiExceededError(AssertionError):
    """A transaction reached its limit."""


CLASSES: dict[str, type[Exception]] = {
    "ChiExceededError": ChiExceededError,
    "DecimalOverflowError": DecimalOverflowError,
    "DivisionByZero": decimal.DivisionByZero,
    "InvalidOperation": decimal.InvalidOperation,
    "LintingError": LintingError,
    "PatternError": re.error,
}
OWN_FRAME = compile("currentframe()", "", "eval")


def _exception(name: str, message: str) -> Exception:
    kind: type[Exception] = CLASSES.get(name) or getattr(builtins, name, Exception)
    if not message:
        return kind()
    if kind is KeyError:
        with suppress(ValueError, SyntaxError):
            return KeyError(ast.literal_eval(message))
    if issubclass(kind, KeyError | UnicodeError):
        # These make their text from arguments that a receipt does not hold.
        kind = type(name, (kind,), {"__init__": Exception.__init__, "__str__": Exception.__str__})
    return kind(message)


def _called_from(inner: TracebackType | None, contract: str, function: str, line: int, source: str) -> TracebackType:
    """A real frame, which every test runner shows. A note would change what `pytest.raises(match=...)` sees."""
    lines = lines_of(source)
    origin = origins.get(source)
    if origin is None:
        origin = Origin(f"<contract {contract}>", 0)
        linecache.cache[origin.filename] = (len(source), None, [f"{text}\n" for text in lines], origin.filename)
    heading = re.compile(rf"def\s+{re.escape(function)}\b")
    first = max((number for number, text in enumerate(lines[:line], 1) if heading.match(text)), default=line)
    code = OWN_FRAME.replace(co_filename=origin.filename, co_name=function, co_firstlineno=origin.lines_before + first)
    frame = eval(code, {"currentframe": inspect.currentframe}, {})
    return TracebackType(inner, frame, -1, origin.lines_before + line)


def failure_of(receipt: Receipt, source_of: Callable[[str], str | None]) -> Exception:
    traceback = None
    for entry in reversed(receipt["traceback"]):
        if entry["contract"] != "submission":
            source = source_of(entry["contract"]) or ""
            traceback = _called_from(traceback, entry["contract"], entry["function"], entry["line"], source)
    return _exception(receipt["error"], receipt["message"]).with_traceback(traceback)
