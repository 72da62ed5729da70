"""The `currency` that is supplied when a contract needs one and none is there."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from kilnvm._driver import SOURCE, Driver
from kilnvm._modules import STAND_INS
from kilnvm._process import Receipt

__tracebackhide__ = True

NAME = "currency"
OPENING_BALANCE = 1_000_000


@cache
def _source() -> str:
    return (STAND_INS / "contracting/contracts/currency.s.py").read_text(encoding="utf-8")


def transact_funded(driver: Driver, step: Mapping[str, Any]) -> Receipt:
    """Runs a call, and once more if it turns out to need the stand-in. A failure changes nothing."""
    if driver.get_contract_source(NAME) == _source():
        signer = step["signer"]
        if step["function"] == "submit_contract" and step["kwargs"].get("name") == NAME:
            # The test's own takes the stand-in's place.
            driver.delete_contract(NAME)
        elif not str(signer).startswith("con_") and driver.get_var(NAME, "balances", [signer]) is None:
            # A ForeignHash sees only what is stored.
            driver.set_var(NAME, "balances", [signer], OPENING_BALANCE)
    receipt = driver.transact(step)
    is_missing = receipt.get("error") == "ImportError" and receipt["message"] == f"Module {NAME} not found"
    if not is_missing or driver.has_contract(NAME):
        return receipt
    driver.set_var(NAME, SOURCE, value=_source())
    return transact_funded(driver, step)
