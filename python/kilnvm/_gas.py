"""The gas snapshot. Its file and its rules are those of author/testing/gas-snapshot.ts, so two suites can share one."""

import json
import os
import re
import sys
import time
from collections.abc import Mapping
from pathlib import Path

from kilnvm._process import KilnError

__tracebackhide__ = True

UPDATE = "KILN_UPDATE_GAS"
LOCK_SECONDS = 10
MOST_GAS = 2**53 - 1


def _is_set(variable: str) -> bool:
    return os.environ.get(variable, "") not in ("", "0", "false")


def _is_gas(value: object) -> bool:
    return type(value) is int and 0 <= value <= MOST_GAS


def _quoted(name: str) -> str:
    """As JavaScript writes a string."""
    return re.sub("[\ud800-\udfff]", lambda lone: f"\\u{ord(lone[0]):x}", json.dumps(name, ensure_ascii=False))


def _parse(data: bytes, file: Path) -> dict[str, int]:
    def refusal(cause: object) -> KilnError:
        return KilnError(f"Cannot read {file}: {cause}. Correct it, or delete it to record it anew")

    try:
        entries = json.loads(data.decode(json.detect_encoding(data)).strip() or "{}")
    except (ValueError, RecursionError) as error:
        raise refusal(error) from None
    if not isinstance(entries, dict):
        raise refusal("it is not a JSON object")
    for name, gas in entries.items():
        if not _is_gas(gas):
            raise refusal(f"the gas of {_quoted(name)} is not a whole number")
    return entries


def _format(entries: Mapping[str, int]) -> bytes:
    # JavaScript sorts by UTF-16 units.
    names = sorted(entries, key=lambda name: name.encode("utf-16-be", "surrogatepass"))
    lines = ",\n".join(f"  {_quoted(name)}: {entries[name]}" for name in names)
    return f"{{\n{lines}\n}}\n".encode()


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _lock(descriptor: int, file: Path) -> None:
    """Closing the descriptor gives up the lock."""
    deadline = time.monotonic() + LOCK_SECONDS
    while not _try_lock(descriptor):
        if time.monotonic() > deadline:
            raise KilnError(f"Cannot write {file}: another process keeps it locked")
        time.sleep(0.005)


def _refuse_rise(name: str, gas: int, recorded: int | None, file: Path) -> None:
    if recorded is not None and gas > recorded:
        rise = f"from {recorded} to {gas} (+{gas - recorded})"
        raise AssertionError(f"The gas of {_quoted(name)} rose {rise}. To accept that in {file}, run with {UPDATE}=1")


def check_gas(name: str, output: Mapping[str, object], *, file: str | os.PathLike[str] = "gas-snapshot.json") -> None:
    """Fails if a call took more gas than the file records under this name.

    A new name or a fall is recorded. In CI the file is only read, and a name that it lacks is a failure.
    """
    gas = output.get("gas_used") if isinstance(output, Mapping) else None
    if not isinstance(gas, int) or not _is_gas(gas):
        raise TypeError("check_gas takes what a call gives with return_full_output=True")
    path = Path(file)
    if _is_set("CI") and not _is_set(UPDATE):
        recorded = _parse(path.read_bytes(), path).get(name) if path.exists() else None
        if recorded is None:
            raise AssertionError(f"{path} lacks {_quoted(name)}. Run with {UPDATE}=1, and commit the file")
        _refuse_rise(name, gas, recorded, path)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "r+b", opener=lambda name, flags: os.open(name, flags | os.O_CREAT, 0o666)) as stream:
        _lock(stream.fileno(), path)
        entries = _parse(stream.read(), path)
        if not _is_set(UPDATE):
            _refuse_rise(name, gas, entries.get(name), path)
        if entries.get(name) != gas:
            stream.seek(0)
            stream.write(_format(entries | {name: gas}))
            stream.truncate()
