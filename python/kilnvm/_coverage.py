"""Tells `kiln coverage` where a source came from. author/coverage/counter.ts describes the folder."""

import json
import os
from functools import cache
from pathlib import Path

FOLDER_SETTING = "KILN_COVERAGE_FOLDER"


@cache
def _publish(folder: str, text: str) -> None:
    part = Path(folder, f"{os.urandom(16).hex()}.part")
    part.write_text(text, encoding="utf-8")
    part.rename(part.with_suffix(".origin"))


def note_origin(source: str, **origin: str | int) -> None:
    if folder := os.environ.get(FOLDER_SETTING):
        _publish(folder, json.dumps({"source": source, **origin}))
