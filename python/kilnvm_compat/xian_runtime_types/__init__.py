"""Kiln's stand-in for Xian's `xian_runtime_types`."""

from xian_runtime_types.decimal import *  # noqa: F403
from xian_runtime_types.time import *  # noqa: F403
