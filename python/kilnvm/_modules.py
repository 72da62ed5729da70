"""Decides whose `contracting` is imported.

The stand-ins for Xian's packages are in a folder of their own, last on `sys.path`. So installing them overwrites
nothing, and an installed package is found first.
"""

import sys
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path

STAND_INS = Path(__file__).resolve().parents[1] / "kilnvm_compat"
DISTRIBUTIONS = ("xian-tech-contracting", "xian-contracting")

_is_chosen = False


def offer() -> None:
    """Does the work of the .pth file where that is not read, as after `pip install --target`."""
    if str(STAND_INS) not in sys.path:
        sys.path.append(str(STAND_INS))


def other_contracting() -> str | None:
    """Where `import contracting` leads, unless that is to Kiln."""
    spec = find_spec("contracting")
    if spec is None or (spec.origin and Path(spec.origin).resolve().is_relative_to(STAND_INS)):
        return None
    return spec.origin or spec.name


def activate() -> None:
    """Makes `contracting` Kiln's, even where Xian's is installed. Call it before `contracting` is imported."""
    global _is_chosen
    if "contracting" in sys.modules and (other := other_contracting()):
        raise ImportError(f"Kiln cannot supply `contracting`: it has already been imported from {other}")
    _is_chosen = True
    # Only `contracting` is forced. An installed xian_runtime_types stays in use: other packages share its classes.
    sys.path.insert(0, str(STAND_INS))
    try:
        import_module("contracting")
    finally:
        sys.path.remove(str(STAND_INS))


def refuse_to_shadow() -> None:
    """Covers an installation that Python would search after the stand-ins, such as the system's from a venv."""
    if _is_chosen:
        return
    for name in DISTRIBUTIONS:
        for found in metadata.distributions(name=name):
            raise ImportError(
                f"Kiln's `contracting` would hide {name} {found.version}, which is in {found.locate_file('')}. "
                "To choose Kiln, run `pytest --kiln` or `python -m kilnvm MODULE`. Otherwise uninstall kilnvm."
            )
