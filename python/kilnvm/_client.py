"""What a test starts from."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

from kilnvm._contract import AbstractContract
from kilnvm._driver import SOURCE, Driver, Home, Parts
from kilnvm._executor import Environment, Executor, result_of, this_minute
from kilnvm._failures import LintingError
from kilnvm._source import Code, source_of

__tracebackhide__ = True


@dataclass(frozen=True)
class LintError:
    """Lines count from 1, and columns from 0."""

    code: StrEnum
    message: str
    line: int
    col: int

    def __str__(self) -> str:
        return f"{self.line}:{self.col}: {self.code} {self.message}"


ErrorCode = StrEnum("ErrorCode", {f"E{number:03}": f"E{number:03}" for number in range(1, 23)})  # type: ignore[misc]


@dataclass
class Captured:
    signer: str
    environment: Environment


class ContractingClient:
    def __init__(
        self,
        signer: str = "sys",
        *,
        storage_home: Home = None,
        driver: Driver | None = None,
        metering: bool = False,
        environment: Environment | None = None,
        submission_filename: Home = None,
        rules: int | None = None,
    ) -> None:
        """`submission` is part of the engine, so `submission_filename` has no effect."""
        if driver and rules not in (None, driver.rules):
            raise ValueError(f"The driver does not follow rules {rules}. Make it with Driver(rules={rules})")
        self.signer = signer
        self.environment = {"now": this_minute()} if environment is None else environment
        self.raw_driver = driver or Driver(storage_home=storage_home, rules=rules)
        self.executor = Executor(driver=self.raw_driver, metering=metering)
        self.submission_contract = AbstractContract("submission", self.executor, self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.raw_driver.close()

    def flush(self) -> None:
        """Removes every contract and all state."""
        self.raw_driver.flush_full()

    def submit(
        self,
        f: Code | None = None,
        name: str | None = None,
        metering: bool | None = None,
        owner: str | None = None,
        constructor_args: Mapping[str, object] | None = None,
        signer: str | None = None,
        *,
        code: str | None = None,
    ) -> None:
        """Deploys source text, or the body of a function, whose name is then the default."""
        contract = code if f is None else f
        if contract is None:
            raise TypeError("submit() needs a contract: source text or a function")
        source = source_of(contract)
        name = getattr(contract, "__name__", None) if name is None else name
        if name is None:
            raise AssertionError("No name provided.")
        arguments = {"name": name, "code": source, "owner": owner, "constructor_args": dict(constructor_args or {})}
        sender = self.signer if signer is None else signer
        result_of(
            self.executor.execute(
                sender, "submission", "submit_contract", arguments, self.environment, metering=metering
            )
        )

    def get_contract(self, name: str) -> AbstractContract | None:
        """The contract follows later changes to the client's `signer` and `environment`."""
        return AbstractContract(name, self.executor, self) if self.raw_driver.has_contract(name) else None

    def get_contract_proxy(self, name: str) -> AbstractContract | None:
        """The contract keeps the `signer` and the `environment` dict that the client has now."""
        captured = Captured(self.signer, self.environment)
        return AbstractContract(name, self.executor, captured) if self.raw_driver.has_contract(name) else None

    def get_contract_source(self, name: str) -> str | None:
        return self.raw_driver.get_contract_source(name)

    def get_contracts(self) -> list[str]:
        places = (key.partition(".") for key in self.raw_driver.keys())  # noqa: SIM118 (it is not a dict)
        return sorted({"submission", *(name for name, _, variable in places if variable == SOURCE)})

    def get_var(self, contract: str, variable: str, arguments: Parts = None, mark: bool = False) -> Any:
        return self.raw_driver.get_var(contract, variable, arguments)

    def set_var(
        self, contract: str, variable: str, arguments: Parts = None, value: object = None, mark: bool = False
    ) -> None:
        self.raw_driver.set_var(contract, variable, arguments, value)

    def lint(self, f: Code, raise_errors: bool = False) -> list[LintError] | None:
        """Gives None for a source without errors."""
        errors = [
            LintError(ErrorCode(found["code"]), found["message"], found["line"], found["column"] - 1)
            for found in self.raw_driver.engine.lint(source_of(f))["diagnostics"]
        ]
        if errors and raise_errors:
            raise LintingError([str(error) for error in errors])
        return errors or None
