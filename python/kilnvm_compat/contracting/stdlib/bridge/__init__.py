from xian_runtime_types.decimal import ContractingDecimal
from xian_runtime_types.time import Datetime, Timedelta

__all__ = ["ContractingDecimal", "Datetime", "Timedelta"]
