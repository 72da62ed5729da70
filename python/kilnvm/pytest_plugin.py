"""Lets a pytest run choose Kiln, and says which engine it is on."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

from kilnvm._modules import activate, other_contracting
from kilnvm._process import SETTING, KilnError, find_kiln

if TYPE_CHECKING:
    from kilnvm._client import ContractingClient


def pytest_addoption(parser: pytest.Parser) -> None:
    choice = "run contracts on Kiln even where xian-tech-contracting is installed"
    group = parser.getgroup("kiln")
    group.addoption("--kiln", action="store_true", help=choice)
    parser.addini("kiln", choice, type="bool", default=False)
    parser.addini("kiln_bin", f"the path of the kiln command, from this file's folder; {SETTING} overrides it")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """Runs before any conftest.py, which may import `contracting`."""
    if (path := early_config.getini("kiln_bin")) and not os.environ.get(SETTING):
        folder = early_config.inipath.parent if early_config.inipath else early_config.rootpath
        os.environ[SETTING] = str(folder / os.path.expanduser(path))
        early_config.add_cleanup(lambda: os.environ.__delitem__(SETTING))
    if early_config.known_args_namespace.kiln or early_config.getini("kiln"):
        try:
            activate()
        except ImportError as error:
            raise pytest.UsageError(str(error)) from None


def pytest_report_header() -> str:
    if other := other_contracting():
        return f"kiln: not in use, since `contracting` is {other}; pass --kiln to use it"
    try:
        return f"kiln: `contracting` runs on {find_kiln()[-1]}"
    except KilnError as error:
        return f"kiln: {error}"


@pytest.fixture
def kiln_client() -> Iterator["ContractingClient"]:
    """A ContractingClient on Kiln, with an empty state."""
    # Imported late, so that a run which has no use for Kiln does not load it.
    from kilnvm._client import ContractingClient

    client = ContractingClient()
    client.flush()
    yield client
    client.flush()
