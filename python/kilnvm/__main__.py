"""`python -m kilnvm unittest` is `python -m unittest`, on Kiln even where Xian's interpreter is installed."""

import runpy
import sys

from kilnvm import activate

USAGE = """usage: python -m kilnvm MODULE [ARGUMENT...]

Runs a module, such as unittest, with `contracting` supplied by Kiln even where Xian's own is installed."""


def main() -> None:
    del sys.argv[0]
    if sys.argv in (["-h"], ["--help"]):
        print(USAGE)
    elif not sys.argv or sys.argv[0].startswith("-"):
        print(USAGE, file=sys.stderr)
        sys.exit(2)
    else:
        activate()
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
