import pytest

from kilnvm import KilnError, check_gas


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in ("CI", "KILN_UPDATE_GAS"):
        monkeypatch.delenv(variable, raising=False)
    return tmp_path / "gas-snapshot.json"


def test_the_gas_of_a_call_is_recorded(kiln_client, file):
    kiln_client.submit("@export\ndef f():\n    return 1\n", name="con_f")
    output = kiln_client.get_contract("con_f").f(return_full_output=True)
    check_gas("f", output)
    assert output["gas_used"] > 1000
    assert file.read_text() == f'{{\n  "f": {output["gas_used"]}\n}}\n'


def test_a_fall_is_recorded_and_a_rise_fails_until_it_is_accepted(file, monkeypatch):
    for gas in (1000, 9):
        check_gas("a", {"gas_used": gas})
    with pytest.raises(AssertionError, match=r"rose from 9 to 10 \(\+1\)"):
        check_gas("a", {"gas_used": 10})
    assert file.read_text() == '{\n  "a": 9\n}\n'
    monkeypatch.setenv("KILN_UPDATE_GAS", "1")
    check_gas("a", {"gas_used": 10})
    assert file.read_text() == '{\n  "a": 10\n}\n'


def test_ci_only_reads(file, monkeypatch):
    file.write_text('{"a": 9}', encoding="utf-16")
    monkeypatch.setenv("CI", "true")
    check_gas("a", {"gas_used": 8})
    for name, message in (("a", "rose"), ("b", "lacks")):
        with pytest.raises(AssertionError, match=message):
            check_gas(name, {"gas_used": 10})
    assert file.read_text(encoding="utf-16") == '{"a": 9}'


@pytest.mark.parametrize("text", ["<<<<<<< HEAD", "[]", '{"a": -1}', '{"a": true}', '{"a": 1.5}'])
def test_a_damaged_file_is_left_alone(file, text):
    file.write_text(text)
    with pytest.raises(KilnError, match=r"Cannot read gas-snapshot\.json"):
        check_gas("b", {"gas_used": 1})
    assert file.read_text() == text


def test_a_result_is_no_output(file):
    with pytest.raises(TypeError, match="return_full_output"):
        check_gas("a", 5)
