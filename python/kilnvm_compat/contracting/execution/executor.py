from kilnvm._executor import Executor

__all__ = ["Executor"]
