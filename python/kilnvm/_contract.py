"""A deployed contract, with its exports and stores as attributes."""

from collections.abc import Iterable
from functools import partial
from typing import Any, Protocol

from xian_runtime_types.decimal import ContractingDecimal
from xian_runtime_types.time import Datetime

from kilnvm._coverage import note_origin
from kilnvm._driver import SOURCE
from kilnvm._executor import DEFAULT_CHI, Environment, Executor, result_of, this_minute
from kilnvm._source import declarations
from kilnvm._stores import Hash, Variable

__tracebackhide__ = True

SUBMISSION_EXPORTS = dict.fromkeys(("submit_contract", "change_developer", "change_owner"), "export")
PRIVATE_ENTRY = "kiln_private_entry"


class Defaults(Protocol):
    signer: str
    environment: Environment


class AbstractContract:
    """Until it is given a `signer` or an `environment` of its own, it has those of `defaults`."""

    signer: str
    environment: Environment

    def __init__(self, name: str, executor: Executor, defaults: Defaults) -> None:
        self.name = name
        self.executor = executor
        self._name = name
        self._driver = executor.driver
        self._execute = executor.execute
        self._defaults = defaults
        declared = SUBMISSION_EXPORTS if name == "submission" else declarations(self._source())
        for member, kind in declared.items():
            if kind == "export":
                # It takes the place of any other attribute: tokens export `name`, for one.
                setattr(self, member, partial(self._call, member))
            elif not hasattr(self, member):
                setattr(self, member, (Hash if kind == "Hash" else Variable)(name, member, self._driver))

    def __getattr__(self, name: str) -> Any:
        if name in ("signer", "environment"):
            return getattr(self._defaults, name)
        raise AttributeError(f"Contract {vars(self).get('_name')!r} has no export, Variable or Hash named {name!r}")

    def now(self) -> Datetime:
        return this_minute()

    def keys(self) -> list[str]:
        return self._driver.keys(f"{self._name}.")

    def quick_read(self, variable: str, key: object = None, args: Iterable[object] | None = None) -> Any:
        return self._driver.get(self._key(variable, key, args))

    def quick_write(
        self, variable: str, key: object = None, value: object = None, args: Iterable[object] | None = None
    ) -> None:
        self._driver.set(self._key(variable, key, args), value)

    def run_private_function(
        self, f: str, signer: str | None = None, environment: Environment | None = None, **kwargs: object
    ) -> Any:
        """The engine runs only exports, so for this one call the contract has an export that calls `f`."""
        function = f.removeprefix("__")
        if not function.isidentifier():
            raise ValueError(f"{f!r} is not the name of a function")
        source = self._source()
        entry = f"\n@export\ndef {PRIVATE_ENTRY}(kiln_arguments: dict):\n    return {function}(**kiln_arguments)\n"
        arguments = {
            name: ContractingDecimal(value) if isinstance(value, float) else value for name, value in kwargs.items()
        }
        note_origin(source + entry, extends=source)
        self._driver.set_var(self._name, SOURCE, value=source + entry)
        try:
            return self._call(PRIVATE_ENTRY, signer=signer, environment=environment, kiln_arguments=arguments)
        finally:
            self._driver.set_var(self._name, SOURCE, value=source)

    def _source(self) -> str:
        return self._driver.get_contract_source(self._name) or ""

    def _key(self, variable: str, key: object, args: Iterable[object] | None) -> str:
        return self._driver.make_key(self._name, variable, [*([] if key is None else [key]), *(args or ())])

    def _default(self, name: str) -> Any:
        """An export may have taken the attribute."""
        own = getattr(self, name)
        return getattr(self._defaults, name) if callable(own) else own

    def _call(
        self,
        function: str,
        /,
        *positional: object,
        signer: str | None = None,
        environment: Environment | None = None,
        now: Datetime | None = None,
        chi: int = DEFAULT_CHI,
        metering: bool | None = None,
        return_full_output: bool = False,
        **kwargs: object,
    ) -> Any:
        if positional:
            raise TypeError(f"{self._name}.{function}() takes its arguments by keyword")
        time = {} if now is None else {"now": now}
        output = self._execute(
            self._default("signer") if signer is None else signer,
            self._name,
            function,
            kwargs,
            self._default("environment") | time if environment is None else time | environment,
            chi=chi,
            metering=metering,
        )
        return output if return_full_output else result_of(output)
