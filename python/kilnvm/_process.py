"""Finds the `kiln` command, and holds a dialogue with `kiln replay -`."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

__tracebackhide__ = True

SETTING = "KILN_BIN"
# Steps are sent ahead of their receipts only so far that the short receipts of `set` cannot fill a pipe.
BATCH = 200

Receipt = dict[str, Any]


class KilnError(Exception):
    """Kiln could not be started, or refused a request. A contract's failure is never one of these."""


def _checkouts() -> Iterator[Path]:
    yield Path(__file__).resolve().parents[2]
    for distribution in metadata.distributions(name="kilnvm"):
        origin = urlsplit(json.loads(distribution.read_text("direct_url.json") or "{}").get("url", ""))
        if origin.scheme == "file":
            from urllib.request import url2pathname  # Slow to import, and seldom needed.

            # A path names python/, and a git URL the checkout itself.
            folder = Path(url2pathname(origin.path))
            yield from (folder.parent, folder)


def _command_for(path: str) -> list[str]:
    if not path.endswith(".js"):
        return [path]
    node = shutil.which("node")
    if node is None:
        raise KilnError(f"{path} needs Node.js 20.19 or later, and there is no `node` on PATH")
    return [node, path]


def find_kiln() -> list[str]:
    if setting := os.environ.get(SETTING):
        path = os.path.expanduser(setting)
        found = os.path.abspath(path) if os.path.isfile(path) else shutil.which(path)
        if found is None:
            raise KilnError(f"{SETTING} is {setting!r}, which is neither a file nor a command on PATH")
        return _command_for(found)
    if found := shutil.which("kiln"):
        return _command_for(found)
    for checkout in _checkouts():
        if (script := checkout / "bin" / "kiln.js").is_file():
            return _command_for(str(script))
    raise KilnError(
        f"Cannot find `kiln`: {SETTING} is not set, it is not on PATH, and kilnvm was not installed from a checkout "
        f"that is still there. Set {SETTING} to the path of Kiln's bin/kiln.js."
    )


class Process:
    def __init__(self, rules: int | None = None) -> None:
        self._command = [*find_kiln(), "replay", "-", *([] if rules is None else ["--rules", str(rules)])]
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        try:
            self._child = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors
            )
        except OSError as error:
            self._errors.close()
            raise KilnError(f"Cannot run {self._command[0]}: {error.strerror}") from None
        assert self._child.stdin and self._child.stdout
        self._steps, self._receipts = self._child.stdin, self._child.stdout

    def run(self, steps: Sequence[str]) -> Receipt:
        """Gives the last step's receipt. After any exception, the process is fit only to be closed."""
        receipt: Receipt = {}
        for start in range(0, len(steps), BATCH):
            batch = steps[start : start + BATCH]
            # If the process has ended, reading says why.
            with suppress(BrokenPipeError):
                self._steps.write("".join(f"{step}\n" for step in batch).encode())
                self._steps.flush()
            for _ in batch:
                receipt = self._read()
        return receipt

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        for stream in (self._steps, self._receipts, self._errors):
            with suppress(BrokenPipeError):
                stream.close()

    def _read(self) -> Receipt:
        line = self._receipts.readline()
        if line.startswith(b'{"status":') and line.endswith(b"\n"):
            receipt: Receipt = json.loads(line)
            return receipt
        command = " ".join(self._command)
        if line:
            raise KilnError(f"`{command}` printed {line[:200]!r}, which is not a receipt. Set {SETTING} to Kiln.")
        status = self._child.wait()
        self._errors.seek(0)
        reason = self._errors.read().decode(errors="replace").strip()
        raise KilnError(f"`{command}` ended with status {status}: {reason or 'it gave no reason'}")
