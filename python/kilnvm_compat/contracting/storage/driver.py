from kilnvm._driver import Driver

__all__ = ["Driver"]
