"""One process serves every client that follows the same rules.

Each state is kept here as well, up to date from receipts. So a read needs no round trip, clients take turns with the
process, and a process that ends takes nothing with it.
"""

import atexit
import json
import os
import threading
from collections.abc import Mapping
from functools import cache

from kilnvm._process import KilnError, Process, Receipt
from kilnvm._values import encode

__tracebackhide__ = True

RULES_SETTING = "KILN_RULES"

# Encoded text by key. Only the engine may change one.
State = dict[str, str]


def _set_step(key: str, text: str) -> str:
    return f'{{"op":"set","key":{json.dumps(key)},"value":{text}}}'


def _apply(state: State, writes: Mapping[str, str | None]) -> None:
    for key, text in writes.items():
        if text is None:
            state.pop(key, None)
        else:
            state[key] = text


class Engine:
    def __init__(self, rules: int | None) -> None:
        self._rules = rules
        self._process: Process | None = None
        self._loaded: State | None = None
        self._lock = threading.RLock()

    def transact(self, state: State, step: Mapping[str, object]) -> Receipt:
        with self._lock:
            receipt = self._run(state, encode(step))
            _apply(state, receipt["writes"])
            return receipt

    def set(self, state: State, key: str, value: object) -> None:
        with self._lock:
            # The stored text is the engine's to choose: it makes a decimal of a float, for one.
            receipt = self._run(state, _set_step(key, encode(value)), encode({"op": "get", "key": key}))
            _apply(state, {key: receipt["result"]})

    def lint(self, code: str) -> Receipt:
        with self._lock:
            return self._run(self._loaded, encode({"op": "lint", "code": code}))

    def close(self) -> None:
        if self._process:
            self._process.close()
        self._process = self._loaded = None

    def _run(self, state: State | None, *steps: str) -> Receipt:
        if state is not None and state is not self._loaded:
            steps = ('{"op":"reset"}', *(_set_step(key, text) for key, text in state.items()), *steps)
        self._process = self._process or Process(self._rules)
        try:
            receipt = self._process.run(steps)
        except BaseException:
            # An interruption too: the receipt still to come would be taken for the next step's.
            self.close()
            raise
        self._loaded = state
        return receipt


@cache
def engine_for(rules: int | None) -> Engine:
    engine = Engine(rules)
    atexit.register(engine.close)
    return engine


def default_rules() -> int | None:
    """None stands for the newest rules."""
    setting = os.environ.get(RULES_SETTING)
    if setting and not setting.isdecimal():
        raise KilnError(f"{RULES_SETTING} is {setting!r}, and must be the number of a version of the rules")
    return int(setting) if setting else None
