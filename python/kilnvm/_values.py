"""Python values to and from the contracts' JSON encoding."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from xian_runtime_types.decimal import ContractingDecimal
from xian_runtime_types.time import Datetime, Timedelta

TIME_FIELDS = ("year", "month", "day", "hour", "minute", "second", "microsecond")

# The engine escapes the first underscore of a dict's key that is a tag's name. `json` does not tell us of escapes, so
# such a dict is given a second key before it is parsed, which no contract's str can be.
ESCAPED_TAG = '"\\u005f'
PLAIN_DICT = "\udc00plain"


class Array(list[Any]):
    """A list or a tuple: the encoding does not say which, so it equals either."""

    def __eq__(self, other: object) -> bool:
        return super().__eq__(list(other) if isinstance(other, tuple) else other)

    def __ne__(self, other: object) -> bool:
        return not self == other


def _member(value: object) -> object:
    """An array in a set can only have been a tuple."""
    return tuple(map(_member, value)) if isinstance(value, list) else value


def _integer(digits: str) -> int:
    """`int` alone refuses more than 4,300 digits."""
    return int(Decimal(digits))


READERS: dict[str, Callable[[Any], object]] = {
    "__fixed__": ContractingDecimal,
    "__big_int__": _integer,
    "__time__": lambda fields: Datetime(*fields),
    "__delta__": lambda fields: Timedelta(days=fields[0], seconds=fields[1]),
    "__bytes__": bytes.fromhex,
    "__bytearray__": bytearray.fromhex,
    "__set__": lambda members: set(map(_member, members)),
    "__frozenset__": lambda members: frozenset(map(_member, members)),
}


def _tagged(value: object) -> dict[str, object]:
    match value:
        case ContractingDecimal() | Decimal():
            return {"__fixed__": str(value)}
        case Datetime() | datetime():
            return {"__time__": [getattr(value, field) for field in TIME_FIELDS]}
        case Timedelta():
            return _tagged(timedelta(seconds=value.seconds))
        case timedelta():
            return {"__delta__": [value.days, value.seconds]}
        case bytes():
            return {"__bytes__": value.hex()}
        case bytearray():
            return {"__bytearray__": value.hex()}
        case set():
            return {"__set__": list(value)}
        case frozenset():
            return {"__frozenset__": list(value)}
    raise TypeError(f"A contract cannot take a value of type {type(value).__name__}")


def _revived(value: object) -> object:
    if isinstance(value, list):
        return Array(map(_revived, value))
    if not isinstance(value, dict):
        return value
    entries = {key: _revived(item) for key, item in value.items() if key != PLAIN_DICT}
    if len(value) == 1 and (tag := next(iter(value))) in READERS:
        # The state may hold a dict that only looks like a tagged value.
        with suppress(ArithmeticError, LookupError, TypeError, ValueError):
            return READERS[tag](entries[tag])
    return entries


def encode(value: object) -> str:
    return json.dumps(value, default=_tagged, separators=(",", ":"))


def decode(text: str | None) -> Any:
    if text is None:
        return None
    marked = text.replace(f"{{{ESCAPED_TAG}", f"{{{json.dumps(PLAIN_DICT)}:0,{ESCAPED_TAG}")
    return _revived(json.loads(marked, parse_int=_integer))
