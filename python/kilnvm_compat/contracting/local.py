from kilnvm._client import ContractingClient
from kilnvm._contract import AbstractContract
from kilnvm._driver import Driver
from kilnvm._failures import ChiExceededError, LintingError

__all__ = ["AbstractContract", "ChiExceededError", "ContractingClient", "Driver", "LintingError"]
