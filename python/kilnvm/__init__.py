"""Runs the Python tests of Xian contracts on Kiln. Tests import it under Xian's names, such as `contracting.local`."""

from kilnvm._gas import check_gas
from kilnvm._modules import activate, offer
from kilnvm._process import KilnError

__all__ = ["KilnError", "activate", "check_gas"]

offer()
