"""A contract's times and spans of time."""

from dataclasses import astuple, dataclass
from datetime import datetime, timedelta
from functools import total_ordering
from typing import Self, overload

__all__ = ["DAYS", "HOURS", "MINUTES", "SECONDS", "WEEKS", "Datetime", "Timedelta"]


@dataclass(frozen=True, order=True, repr=False)
class Datetime:
    year: int
    month: int
    day: int
    hour: int = 0
    minute: int = 0
    second: int = 0
    microsecond: int = 0

    def __post_init__(self) -> None:
        datetime(*astuple(self))  # It refuses a date that does not exist.

    @classmethod
    def strptime(cls, date_string: str, format: str) -> Self:
        return cls._from_datetime(datetime.strptime(date_string, format))

    # Suites use these two, despite their names.
    @classmethod
    def _from_datetime(cls, d: datetime) -> Self:
        return cls(d.year, d.month, d.day, d.hour, d.minute, d.second, d.microsecond)

    @property
    def _datetime(self) -> datetime:
        return datetime(*astuple(self))

    def __add__(self, other: "Timedelta") -> "Datetime":
        if not isinstance(other, Timedelta):
            return NotImplemented
        return self._from_datetime(self._datetime + other._timedelta)

    __radd__ = __add__

    @overload
    def __sub__(self, other: "Datetime") -> "Timedelta": ...
    @overload
    def __sub__(self, other: "Timedelta") -> "Datetime": ...
    def __sub__(self, other: "Datetime | Timedelta") -> "Datetime | Timedelta":
        if isinstance(other, Timedelta):
            return self + other * -1
        if not isinstance(other, Datetime):
            return NotImplemented
        span = self._datetime - other._datetime
        return Timedelta(days=span.days, seconds=span.seconds)

    def __repr__(self) -> str:
        return str(self._datetime)


@total_ordering
class Timedelta:
    """Each attribute is the whole span in that unit, rounded down."""

    def __init__(
        self, weeks: float = 0, days: float = 0, hours: float = 0, minutes: float = 0, seconds: float = 0
    ) -> None:
        self._timedelta = timedelta(
            weeks=int(weeks), days=int(days), hours=int(hours), minutes=int(minutes), seconds=int(seconds)
        )
        self.seconds = self._timedelta // timedelta(seconds=1)
        self.minutes = self.seconds // 60
        self.hours = self.minutes // 60
        self.days = self.hours // 24
        self.weeks = self.days // 7

    def __eq__(self, other: object) -> bool:
        return self.seconds == other.seconds if isinstance(other, Timedelta) else NotImplemented

    def __lt__(self, other: "Timedelta") -> bool:
        return self.seconds < other.seconds if isinstance(other, Timedelta) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._timedelta)

    def __add__(self, other: "Timedelta") -> "Timedelta":
        return Timedelta(seconds=self.seconds + other.seconds) if isinstance(other, Timedelta) else NotImplemented

    def __sub__(self, other: "Timedelta") -> "Timedelta":
        return Timedelta(seconds=self.seconds - other.seconds) if isinstance(other, Timedelta) else NotImplemented

    def __mul__(self, other: int) -> "Timedelta":
        return Timedelta(seconds=self.seconds * other) if isinstance(other, int) else NotImplemented

    def __repr__(self) -> str:
        return str(self._timedelta)


WEEKS = Timedelta(weeks=1)
DAYS = Timedelta(days=1)
HOURS = Timedelta(hours=1)
MINUTES = Timedelta(minutes=1)
SECONDS = Timedelta(seconds=1)
