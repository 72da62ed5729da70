"""Kiln's stand-in for Xian's `contracting`."""

from kilnvm._modules import refuse_to_shadow

refuse_to_shadow()
