"""A contract's decimal: up to 61 whole digits and 30 places, with every result cut toward zero."""

import numbers
import operator
from collections.abc import Callable
from decimal import ROUND_DOWN, Context, Decimal, DivisionByZero, InvalidOperation
from math import isqrt
from typing import TypeAlias, overload

__all__ = ["MAX_DECIMAL", "MIN_DECIMAL", "ContractingDecimal", "DecimalOverflowError"]

PLACES = 30
WHOLE_DIGITS = 61
ONE: int = 10**PLACES
MAX_DECIMAL = Decimal(f"{'9' * WHOLE_DIGITS}.{'9' * PLACES}")
MIN_DECIMAL = Decimal(f"1e-{PLACES}")
# Wide enough for every decimal, and apart from the context that a test may have set.
EXACT = Context(prec=WHOLE_DIGITS + PLACES + 1, rounding=ROUND_DOWN)

Number: TypeAlias = "ContractingDecimal | Decimal | int | float | str"


class DecimalOverflowError(OverflowError):
    """A value has more than 61 whole digits, or is not finite."""


def _exact(value: Number) -> Decimal:
    if isinstance(value, ContractingDecimal):
        return value._d
    return Decimal(str(value) if isinstance(value, float) else value)


def _fits(value: Decimal) -> bool:
    return value.is_finite() and value.copy_abs() < Decimal(10**WHOLE_DIGITS)


# The functions from here to the class work on units: values times 10^30.
def _from_units(units: int) -> "ContractingDecimal":
    return ContractingDecimal(EXACT.scaleb(units, -PLACES))


def _quotient(dividend: int, divisor: int) -> int:
    if divisor == 0:
        raise DivisionByZero
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)


def _multiply(left: int, right: int) -> int:
    return _from_units(_quotient(left * right, ONE))._units


def _divide(left: int, right: int) -> int:
    return _quotient(left * ONE, right)


def _power(base: int, exponent: int) -> int:
    if exponent == ONE // 2 and base >= 0:
        return isqrt(base * ONE)
    if exponent % ONE:
        raise InvalidOperation
    if base == 0 and exponent < 0:
        raise DecimalOverflowError("Value Infinity exceeds the supported decimal range.")
    result, remaining = ONE, abs(exponent) // ONE
    while remaining:
        if remaining & 1:
            result = _multiply(result, base)
        remaining >>= 1
        if remaining:
            base = _multiply(base, base)
    return _divide(ONE, result) if exponent < 0 else result


Arithmetic: TypeAlias = Callable[["ContractingDecimal", Number], "ContractingDecimal"]


def _arithmetic(operate: Callable[[int, int], int]) -> tuple[Arithmetic, Arithmetic]:
    """An operator's method, and its reflection."""

    def method(left: Number, right: Number) -> "ContractingDecimal":
        if not all(isinstance(side, ContractingDecimal | Decimal | int | float | str) for side in (left, right)):
            return NotImplemented  # type: ignore[no-any-return]
        return _from_units(operate(ContractingDecimal(left)._units, ContractingDecimal(right)._units))

    return method, lambda right, left: method(left, right)


def _comparison(compare: Callable[[Decimal, Decimal], bool]) -> Callable[["ContractingDecimal", object], bool]:
    def method(left: "ContractingDecimal", right: object) -> bool:
        if not isinstance(right, ContractingDecimal | Decimal | int | float):
            return NotImplemented  # type: ignore[no-any-return]
        other = _exact(right)
        return compare(left._d, ContractingDecimal(other)._d if _fits(other) else other)

    return method


class ContractingDecimal:
    """A float that meets one counts as its shortest text, so it equals 0.1 where it is one tenth."""

    __slots__ = ("_d", "_units")

    def __init__(self, a: Number) -> None:
        value = _exact(a)
        if not _fits(value):
            raise DecimalOverflowError(f"Value {value} exceeds the supported decimal range.")
        self._units: int = int(EXACT.scaleb(value, PLACES))
        self._d: Decimal = EXACT.scaleb(self._units, -PLACES).normalize(EXACT)

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(_multiply)
    __truediv__, __rtruediv__ = _arithmetic(_divide)
    __floordiv__, __rfloordiv__ = _arithmetic(lambda left, right: _quotient(left, right) * ONE)
    __mod__, __rmod__ = _arithmetic(lambda left, right: left - _quotient(left, right) * right)
    __pow__, __rpow__ = _arithmetic(_power)
    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __hash__(self) -> int:
        return hash(self._d)

    def __neg__(self) -> "ContractingDecimal":
        return _from_units(-self._units)

    def __pos__(self) -> "ContractingDecimal":
        return self

    def __abs__(self) -> "ContractingDecimal":
        return _from_units(abs(self._units))

    def __bool__(self) -> bool:
        return self._units != 0

    def __int__(self) -> int:
        return int(self._d)

    def __float__(self) -> float:
        return float(self._d)

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> "ContractingDecimal": ...
    def __round__(self, places: int | None = None) -> "int | ContractingDecimal":
        rounded = _from_units(round(self._units, (places or 0) - PLACES))
        return int(rounded) if places is None else rounded

    def __format__(self, spec: str) -> str:
        return format(self._d, spec) if spec else str(self)

    def __repr__(self) -> str:
        return self._d.to_eng_string()


# `pytest.approx` measures a difference only from what is registered as a number.
numbers.Real.register(ContractingDecimal)
