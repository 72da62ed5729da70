import shutil
import signal
import sys

import pytest

from kilnvm import KilnError, _process
from kilnvm._process import Process, find_kiln


@pytest.fixture
def fake_kiln(tmp_path, monkeypatch):
    """Makes a `kiln` that runs the given Python, and is all that PATH holds."""
    monkeypatch.delenv("KILN_BIN", raising=False)

    def make(program=""):
        path = tmp_path / "my tools" / "kiln"
        path.parent.mkdir()
        path.write_text(f"#!/bin/sh\nexec '{sys.executable}' -c '{program}'\n")
        path.chmod(0o755)
        monkeypatch.setenv("PATH", str(path.parent))
        return path

    return make


def test_the_setting_comes_before_path(fake_kiln, tmp_path, monkeypatch):
    on_path = fake_kiln()
    assert find_kiln() == [str(on_path)]
    monkeypatch.setenv("KILN_BIN", shutil.copy(on_path, str(tmp_path / "other")))
    assert find_kiln() == [str(tmp_path / "other")]
    monkeypatch.setenv("KILN_BIN", "absent")
    with pytest.raises(KilnError, match="KILN_BIN is 'absent'"):
        find_kiln()


def test_the_checkout_comes_last_and_needs_node(tmp_path, monkeypatch, request):
    node = shutil.which("node")
    monkeypatch.delenv("KILN_BIN", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(KilnError, match="no `node` on PATH"):
        find_kiln()
    (tmp_path / "node").symlink_to(node)
    assert find_kiln() == [str(tmp_path / "node"), str(request.path.parents[2] / "bin/kiln.js")]
    monkeypatch.setattr(_process, "_checkouts", lambda: [tmp_path])
    with pytest.raises(KilnError, match=r"Cannot find `kiln`.*Set KILN_BIN"):
        find_kiln()


@pytest.mark.parametrize(
    ("program", "complaint"),
    [('print("A pottery timer")', "pottery.*not a receipt"), ('exit("Not built")', "status 1: Not built")],
)
def test_a_command_that_does_not_answer_is_reported(fake_kiln, program, complaint):
    fake_kiln(program)
    process = Process()
    with pytest.raises(KilnError, match=complaint):
        process.run(['{"op":"mark"}'])
    process.close()


def test_a_refused_step_names_its_cause_and_loses_no_state(bank):
    bank.pay(to="ann", amount=1)
    with pytest.raises(KilnError, match=r"block_num.*cannot be a str"):
        bank.context(environment={"block_num": "7"})
    assert bank.pay(to="ann", amount=1) == 98


def test_an_interrupted_call_leaves_no_receipt_behind(bank):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            bank.spin(turns=-1)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert bank.pay(to="ann", amount=1) == 99
