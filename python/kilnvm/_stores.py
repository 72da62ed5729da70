"""A contract's `Variable` and `Hash`, as a test sees them. What is not stored reads as None, whatever its default."""

from typing import Any

from kilnvm._driver import Driver

__tracebackhide__ = True


class Store:
    def __init__(self, contract: str, name: str, driver: Driver) -> None:
        self._key = driver.make_key(contract, name)
        self._driver = driver


class Variable(Store):
    def get(self) -> Any:
        return self._driver.get(self._key)

    def set(self, value: object) -> None:
        self._driver.set(self._key, value)

    def __getitem__(self, key: object) -> Any:
        return self.get()[key]

    def __setitem__(self, key: object, value: object) -> None:
        whole = self.get()
        whole[key] = value
        self.set(whole)


class Hash(Store):
    # Python would otherwise answer `in` and `for` by reading the keys 0, 1, 2 and so on without end.
    __iter__ = None

    def __getitem__(self, key: object) -> Any:
        return self._driver.get(self._key_of(key))

    def __setitem__(self, key: object, value: object) -> None:
        self._driver.set(self._key_of(key), value)

    def all(self, *parts: object) -> list[Any]:
        return self._driver.values(f"{self._key_of(parts)}:")

    def clear(self, *parts: object) -> None:
        for key in self._driver.keys(f"{self._key_of(parts)}:"):
            self._driver.delete(key)

    def _key_of(self, key: object) -> str:
        parts = [str(part) for part in (key if isinstance(key, tuple) else [key])]
        for mark, name in ((":", "delimiter"), (".", "separator")):
            if any(mark in part for part in parts):
                raise AssertionError(f"Illegal {name} in key.")
        return ":".join([self._key, *parts])
