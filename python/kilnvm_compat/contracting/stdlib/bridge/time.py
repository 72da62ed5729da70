from xian_runtime_types.time import *  # noqa: F403
