from xian_runtime_types.decimal import *  # noqa: F403
