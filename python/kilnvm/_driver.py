"""Direct access to a state, by key."""

import os
import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from kilnvm._engine import State, default_rules, engine_for
from kilnvm._process import Receipt
from kilnvm._values import decode

__tracebackhide__ = True

SOURCE = "__source__"
CONTRACT_NAME = re.compile(r"[a-z][a-z0-9_]*")

Home = str | os.PathLike[str] | None
Parts = Iterable[object] | None

# What has been committed, by storage home. It stands for the disk, and lasts as long as this Python.
_committed: dict[str, State] = {}


class Driver:
    def __init__(self, bypass_cache: bool = False, storage_home: Home = None, *, rules: int | None = None) -> None:
        self.rules = default_rules() if rules is None else rules
        self.engine = engine_for(self.rules)
        self.storage_home = storage_home
        self._home = os.fspath(storage_home or "")
        self.rollback()

    def make_key(self, contract: str, variable: str, args: Parts = None) -> str:
        return ":".join([f"{contract}.{variable}", *map(str, args or ())])

    def get(self, key: str, save: bool = True) -> Any:
        return decode(self._state.get(key))

    def set(self, key: str, value: object) -> None:
        self.engine.set(self._state, key, value)

    def delete(self, key: str) -> None:
        self.set(key, None)

    def get_var(self, contract: str, variable: str, arguments: Parts = None, mark: bool = True) -> Any:
        return self.get(self.make_key(contract, variable, arguments))

    def set_var(
        self, contract: str, variable: str, arguments: Parts = None, value: object = None, mark: bool = True
    ) -> None:
        self.set(self.make_key(contract, variable, arguments), value)

    def keys(self, prefix: str = "") -> list[str]:
        return sorted(key for key in self._state if key.startswith(prefix))

    def items(self, prefix: str = "") -> dict[str, Any]:
        return {key: self.get(key) for key in self.keys(prefix)}

    def values(self, prefix: str = "") -> list[Any]:
        return list(self.items(prefix).values())

    def get_contract_source(self, name: str) -> str | None:
        source: str | None = self.get_var(name, SOURCE)
        return source

    def has_contract(self, name: str) -> bool:
        return name == "submission" or self.make_key(name, SOURCE) in self._state

    def get_owner(self, name: str) -> str | None:
        return self.get_var(name, "__owner__") or None

    def get_time_submitted(self, name: str) -> Any:
        return self.get_var(name, "__submitted__")

    def get_contract_developer(self, name: str) -> Any:
        return self.get_var(name, "__developer__")

    def get_contract_deployer(self, name: str) -> Any:
        return self.get_var(name, "__deployer__")

    def get_contract_initiator(self, name: str) -> Any:
        return self.get_var(name, "__initiator__")

    def set_contract(
        self,
        name: str,
        code: str | None = None,
        *,
        source: str | None = None,
        owner: str | None = None,
        overwrite: bool = False,
        timestamp: object = None,
        developer: str | None = None,
        deployer: str | None = None,
        initiator: str | None = None,
    ) -> None:
        """Stores a contract, and runs neither the linter nor its constructor. `code` is the older name of `source`."""
        source = code if source is None else source
        if source is None:
            raise TypeError("set_contract() needs the contract's source")
        if not CONTRACT_NAME.fullmatch(name):
            raise AssertionError(
                "Contract name must start with a lowercase ASCII letter and contain only lowercase ASCII letters, "
                "digits, and underscores."
            )
        # `submission` is part of the engine, so a suite that installs its own copy changes nothing.
        if name == "submission" or (self.has_contract(name) and not overwrite):
            return
        fields = {"source": source, "submitted": timestamp or datetime.now(), "owner": owner}
        for field, value in (fields | {"developer": developer, "deployer": deployer, "initiator": initiator}).items():
            self.set_var(name, f"__{field}__", value=value)

    def delete_contract(self, name: str) -> None:
        for key in self.keys(f"{name}."):
            self.delete(key)

    def commit(self) -> None:
        _committed[self._home] = dict(self._state)

    def rollback(self) -> None:
        """Returns to the last commit."""
        self._state: State = dict(_committed.get(self._home, {}))

    flush_cache = rollback

    def flush_full(self) -> None:
        _committed.pop(self._home, None)
        self.rollback()

    def close(self) -> None:
        """There is no file to release."""

    @property
    def _store(self) -> "Driver":
        """Suites call `_store.close()` before they remove a storage home."""
        return self

    def transact(self, step: Mapping[str, object]) -> Receipt:
        return self.engine.transact(self._state, step)
