"""Runs a transaction, and gives its outcome in the shape that Xian's executor does."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, TypedDict

from xian_runtime_types.time import Datetime

from kilnvm._currency import transact_funded
from kilnvm._driver import Driver
from kilnvm._failures import failure_of
from kilnvm._values import decode

__tracebackhide__ = True

DEFAULT_CHI = 1_000_000
# Kiln always meters. This is more than any transaction on a network may use, yet it ends an endless loop.
UNMETERED_CHI = 10 * DEFAULT_CHI
ENVIRONMENT_NAMES = {name: name for name in ("now", "block_num", "block_hash", "chain_id", "input_hash")} | {
    "__input_hash": "input_hash"
}

Environment = dict[str, Any]


class Output(TypedDict):
    status_code: int
    result: Any
    chi_used: int
    gas_used: int
    writes: dict[str, Any]
    events: list[dict[str, Any]]


def this_minute() -> Datetime:
    return Datetime(*datetime.now().timetuple()[:5])


def result_of(output: Output) -> Any:
    if output["status_code"]:
        raise output["result"]
    return output["result"]


class Executor:
    """It takes no fee, so the settings that concern one have no effect."""

    def __init__(
        self,
        production: bool = False,
        driver: Driver | None = None,
        metering: bool = True,
        currency_contract: str = "currency",
        balances_hash: str = "balances",
        *,
        bypass_balance_amount: bool = False,
        bypass_cache: bool = False,
    ) -> None:
        self.driver = driver or Driver()
        self.metering = metering

    def execute(
        self,
        sender: str,
        contract_name: str,
        function_name: str,
        kwargs: Mapping[str, Any],
        environment: Environment | None = None,
        auto_commit: bool = False,
        driver: Driver | None = None,
        chi: int = DEFAULT_CHI,
        chi_cost: int = 20,
        metering: bool | None = None,
    ) -> Output:
        if function_name.startswith("__"):
            # Xian's executor raises this one failure, and returns every other.
            raise AssertionError("Private method not callable.")
        driver = driver or self.driver
        given = {"now": this_minute(), **(environment or {})}
        is_metered = self.metering if metering is None else metering
        receipt = transact_funded(
            driver,
            {
                "op": "call",
                "contract": contract_name,
                "function": function_name,
                "kwargs": dict(kwargs),
                "signer": sender,
                "env": {ENVIRONMENT_NAMES[name]: value for name, value in given.items() if name in ENVIRONMENT_NAMES},
                "chi": chi if is_metered else max(chi, UNMETERED_CHI),
            },
        )

        def source_of(name: str) -> str | None:
            # A failed deployment leaves no source in the state.
            is_new = contract_name == "submission" and name == kwargs.get("name")
            return kwargs.get("code") if is_new else driver.get_contract_source(name)

        if auto_commit:
            driver.commit()
        return {
            "status_code": receipt["status"],
            "result": failure_of(receipt, source_of) if receipt["status"] else decode(receipt["result"]),
            "chi_used": receipt["chi"],
            "gas_used": receipt["gas"],
            "writes": {key: decode(text) for key, text in receipt["writes"].items()},
            "events": [decode(text) for text in receipt["events"]],
        }
