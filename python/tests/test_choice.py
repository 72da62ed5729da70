"""Whose `contracting` a run gets. Xian's packages are played by folders made here."""

import sys

import pytest

from kilnvm._process import find_kiln

SUITE = r"""
import unittest
from contracting.local import ContractingClient

class Suite(unittest.TestCase):
    def test_one(self):
        client = ContractingClient()
        client.submit("@export\ndef one():\n    return 1\n", name="con_one")
        self.assertEqual(client.get_contract("con_one").one(), 1)
"""


@pytest.fixture
def project(pytester):
    pytester.makepyfile(test_suite=SUITE)
    return pytester


@pytest.fixture
def site(project, monkeypatch):
    folder = project.mkdir("site")
    monkeypatch.setenv("PYTHONPATH", str(folder))
    return folder


@pytest.fixture
def xian(site):
    (site / "contracting").mkdir()
    (site / "contracting/__init__.py").touch()
    (site / "contracting/local.py").write_text("def ContractingClient():\n    raise Exception('The interpreter')\n")


def test_unittest_needs_no_setup(project):
    assert project.run(sys.executable, "-m", "unittest").errlines[-1] == "OK"


def test_an_installed_package_wins_and_pytest_says_so(project, xian):
    result = project.runpytest_subprocess()
    result.stdout.fnmatch_lines(["kiln: not in use*pass --kiln*", "*Exception: The interpreter"])


def test_kiln_can_be_chosen_before_a_conftest_imports_it(project, xian):
    project.makeconftest("import contracting.local")
    result = project.runpytest_subprocess("--kiln")
    result.assert_outcomes(passed=1)
    result.stdout.fnmatch_lines(["kiln: `contracting` runs on *"])


def test_kiln_can_be_chosen_for_unittest(project, xian):
    assert project.run(sys.executable, "-m", "kilnvm", "unittest", "test_suite").errlines[-1] == "OK"


def test_settings_in_the_ini_file(project, xian, monkeypatch):
    command = project.path / "my kiln"
    command.write_text(f'#!/bin/sh\nexec {" ".join(map(repr, find_kiln()))} "$@"\n')
    command.chmod(0o755)
    monkeypatch.delenv("KILN_BIN", raising=False)
    project.makeini("[pytest]\nkiln = true\nkiln_bin = my kiln")
    result = project.runpytest_subprocess()
    result.assert_outcomes(passed=1)
    result.stdout.fnmatch_lines([f"kiln: `contracting` runs on {command}"])


def test_choosing_too_late_is_an_error(project, xian):
    result = project.runpython_c("import contracting, kilnvm; kilnvm.activate()")
    result.stderr.fnmatch_lines(["ImportError: *already been imported from*"])


def test_an_installation_later_on_the_path_is_not_hidden(project, site):
    record = site / "xian_tech_contracting-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: xian-tech-contracting\nVersion: 1.0\n")
    project.runpython_c("import contracting").stderr.fnmatch_lines(["*would hide xian-tech-contracting 1.0*"])
    assert project.runpython_c("import kilnvm; kilnvm.activate(); import contracting.local").ret == 0
