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
    entries = {key: _revived(item) for key, item in value.items()}
    if len(entries) == 1 and (tag := next(iter(entries))) in READERS:
        # A contract can make a dict that only looks like a tagged value.
        with suppress(ArithmeticError, LookupError, TypeError, ValueError):
            return READERS[tag](entries[tag])
    return entries


def encode(value: object) -> str:
    return json.dumps(value, default=_tagged, separators=(",", ":"))


def decode(text: str | None) -> Any:
    return None if text is None else _revived(json.loads(text, parse_int=_integer))
