from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import contracting.client
import contracting.stdlib.bridge.decimal
import contracting.stdlib.bridge.time
import pytest
from contracting.execution.executor import Executor
from contracting.local import ChiExceededError, ContractingClient, LintingError
from contracting.stdlib.bridge import hashing
from xian_runtime_types import ContractingDecimal, Datetime, Timedelta

from kilnvm import KilnError


def test_old_and_new_module_names_give_the_same_classes():
    assert contracting.client.ContractingClient is ContractingClient
    assert contracting.stdlib.bridge.time.Datetime is Datetime
    assert contracting.stdlib.bridge.time.Timedelta is Timedelta
    assert contracting.stdlib.bridge.decimal.ContractingDecimal is ContractingDecimal


def test_an_indented_function_is_a_contract_with_its_strings_intact(client):
    # fmt: off
    def con_poem(
    ):
        @export  # noqa: F821
        def text():
    # At the margin.
            return """one
        two
three"""
    # fmt: on

    client.submit(con_poem)
    assert client.get_contract("con_poem").text() == "one\n        two\nthree"


@pytest.mark.parametrize("saved", [lambda text: "\ufeff" + text, lambda text: text.replace("\n", "\r\n")])
def test_source_as_editors_save_it(client, saved):
    client.submit(code=saved("total = Variable()\n@export\ndef add():\n    total.set(1)\n"), name="con_saved")
    contract = client.get_contract("con_saved")
    contract.add()
    assert contract.total.get() == 1


def test_submit_refuses_what_is_not_a_named_contract(client, bank_source):
    with pytest.raises(AssertionError, match="No name provided"):
        client.submit(bank_source)
    with pytest.raises(TypeError, match="not bytes"):
        client.submit(b"", name="con_bytes")


def test_submit_passes_on_the_signer_and_owner(client, bank_source):
    client.submit(bank_source, name="con_bank", signer="ann", owner="bea", constructor_args={"supply": 5})
    assert client.get_var("con_bank", "balances", ["ann"]) == 5
    client.submission_contract.change_owner(contract="con_bank", new_owner="cy", signer="bea")
    assert client.raw_driver.get_owner("con_bank") == "cy"


def test_flush_removes_contracts_and_state(client, bank, bank_source):
    assert client.get_contracts() == ["con_bank", "submission"]
    client.flush()
    assert client.get_contracts() == ["submission"]
    assert client.get_contract("con_bank") is None
    client.submit(bank_source, name="con_bank", constructor_args={"supply": 1})
    assert bank.balances.all() == [1]


def test_only_exports_and_stores_are_attributes(bank):
    assert bank.name() == "Bank"
    assert not any(hasattr(bank, name) for name in ("debit", "seed", "hidden", "Paid"))
    with pytest.raises(TypeError, match=r"con_bank.echo\(\) takes its arguments by keyword"):
        bank.echo(1)


def test_a_proxy_keeps_its_signer_and_a_contract_follows_the_client(client, bank):
    follower = client.get_contract("con_bank")
    client.signer = "ann"
    assert [each.context()["signer"] for each in (bank, follower)] == ["sys", "ann"]
    assert bank.context(signer="bea")["signer"] == "bea"


def test_environment(client, bank):
    then = Datetime(2030, 1, 31, 12)
    assert abs(bank.context()["now"]._datetime - datetime.now()) < timedelta(minutes=10)
    client.environment.update(block_num=7, unknown="ignored")
    assert bank.context(now=then) == {"signer": "sys", "now": then, "height": 7, "chain": ""}
    replaced = bank.context(environment={"now": then, "chain_id": "test"})
    assert replaced == {"signer": "sys", "now": then, "height": 0, "chain": "test"}


@pytest.mark.parametrize(
    "value",
    [
        None,
        True,
        -(2**200),
        'é\n\u2028"😀',
        b"\0\xff",
        bytearray(b"a"),
        ContractingDecimal("1e-30"),
        Datetime(2030, 1, 2, 3, 4, 5, 6),
        Timedelta(days=2, seconds=5),
        Timedelta(seconds=-5),
        {1, "a", ContractingDecimal("1.5")},
        frozenset({2}),
        {"b": [1, 0.5, {"c": 2**70}], "a": None},
    ],
    ids=ascii,
)
def test_values_survive_a_call_storage_and_a_change_of_client(bank, value):
    bank.settings.set(value)
    ContractingClient().set_var("con_other", "settings", value=1)
    for returned in (bank.echo(value=value), bank.settings.get()):
        assert returned == value
        assert type(returned) is type(value)


def test_values_that_change_type(bank):
    assert [type(bank.echo(value=value)) for value in (0.1, Decimal(1))] == [ContractingDecimal] * 2
    assert bank.echo(value=datetime(2030, 1, 2)) == Datetime(2030, 1, 2)
    assert bank.pair() == (1, (2, 3))
    assert bank.pair() == [1, [2, 3]]
    assert bank.pair() != (1, (2, 4))
    with pytest.raises(TypeError, match="cannot take a value of type object"):
        bank.echo(value=object())


def test_results_that_python_would_not_parse_by_itself(client):
    client.submit("@export\ndef odd():\n    return [10**5000, {'__time__': 'noon'}]\n", name="con_odd")
    assert client.get_contract("con_odd").odd() == [10**5000, {"__time__": "noon"}]


def test_stores(client, bank):
    bank.balances["ann"] = 2.5
    bank.balances["ann", 1] = 3
    assert bank.pay(to="bea", amount=1, signer="ann") == ContractingDecimal("1.5")
    assert client.get_var("con_bank", "balances", arguments=["ann", 1]) == bank.quick_read("balances", "ann", [1]) == 3
    assert bank.balances.all() == [1.5, 3, 1, 100]
    bank.balances.clear("ann")
    bank.quick_write("balances", "bea", None)
    assert client.raw_driver.items("con_bank.balances") == {"con_bank.balances:ann": 1.5, "con_bank.balances:sys": 100}
    assert bank.balances["bea"] is None
    bank.settings.set({"fee": 1})
    bank.settings["fee"] += 1
    assert bank.settings.get() == {"fee": 2}
    with pytest.raises(AssertionError, match="Illegal delimiter"):
        bank.balances["a:b"]
    with pytest.raises(TypeError):
        "ann" in bank.balances  # noqa: B015


def test_full_output(bank):
    output = bank.pay(to="ann", amount=2.5, return_full_output=True)
    assert (output["status_code"], output["result"]) == (0, 97.5)
    assert output["writes"] == {"con_bank.balances:ann": 2.5, "con_bank.balances:sys": 97.5}
    (event,) = output["events"]
    assert (event["event"], event["data_indexed"], event["data"]) == ("Paid", {"to": "ann"}, {"amount": 2.5})

    output = bank.pay(to="ann", amount=500, return_full_output=True)
    assert (output["status_code"], output["writes"], output["events"]) == (1, {}, [])
    assert repr(output["result"]) == "AssertionError('Too poor')"
    assert bank.balances["ann"] == 2.5


def test_the_chi_limit_binds_only_with_metering(client, bank):
    bank.spin(turns=100_000, chi=10)
    with pytest.raises(ChiExceededError):
        bank.spin(turns=100_000, chi=10, metering=True)
    executor = Executor(metering=True, driver=client.raw_driver, bypass_balance_amount=True)
    few, many = (executor.execute("sys", "con_bank", "spin", {"turns": turns})["chi_used"] for turns in (1, 100_000))
    assert 0 < few < many


def test_a_private_function_can_be_run_and_stays_private(client, bank, bank_source):
    assert bank.run_private_function("debit", account="sys", amount=0.5) == ContractingDecimal("99.5")
    with pytest.raises(AssertionError, match="Too poor"):
        bank.run_private_function("__debit", account="ann", amount=1)
    assert client.get_contract_source("con_bank") == bank_source


def test_lint(client, bank_source):
    assert client.lint(bank_source) is None
    (error,) = client.lint("@export\ndef f():\n    return enumerate([])\n")
    assert (error.code, error.code.value, error.line, error.col) == ("E014", "E014", 3, 11)
    with pytest.raises(LintingError, match="E013"):
        client.lint("x = 1", raise_errors=True)
    with pytest.raises(LintingError, match="E013"):
        client.submit("x = 1", name="con_empty")


def test_clients_have_states_of_their_own(bank, bank_source):
    for number in range(500):
        bank.balances[number] = number
    other = ContractingClient()
    other.submit(bank_source, name="con_bank", constructor_args={"supply": 7})
    assert bank.pay(to="ann", amount=1, signer="499") == 498
    assert other.get_contract("con_bank").pay(to="ann", amount=1) == 6


def test_a_commit_is_seen_by_later_clients_of_the_same_home(tmp_path):
    first = ContractingClient(storage_home=tmp_path)
    first.set_var("con_a", "x", value=1)
    first.raw_driver.commit()
    first.set_var("con_a", "x", value=2)
    assert ContractingClient(storage_home=tmp_path).get_var("con_a", "x") == 1
    assert ContractingClient().get_var("con_a", "x") is None
    first.raw_driver.rollback()
    assert first.get_var("con_a", "x") == 1
    first.flush()
    assert ContractingClient(storage_home=tmp_path).get_var("con_a", "x") is None


@pytest.mark.parametrize("name", ["sha3", "sha3_text", "sha3_hex", "sha256", "sha256_text", "sha256_hex"])
def test_hashes_are_those_of_contracts(client, name):
    client.submit(f"@export\ndef digest(text: str):\n    return hashlib.{name}(text)\n", name="con_hash")
    for text in ["00ff", ""] if name.endswith("hex") else ["00ff", "", "abc", "é"]:
        assert getattr(hashing, name)(text) == client.get_contract("con_hash").digest(text=text)


@pytest.mark.parametrize("kind", [int, float, Decimal, ContractingDecimal])
def test_a_decimal_is_approximately_any_kind_of_number(kind):
    nearly_one = ContractingDecimal(1) / 3 * 3
    assert nearly_one == pytest.approx(kind(1))
    assert pytest.approx([kind(1)]) == [nearly_one]
    assert nearly_one != pytest.approx(kind(2))


def test_set_contract_stores_a_source_without_running_its_constructor(client, bank_source):
    driver = client.raw_driver
    driver.set_contract(name="con_bank", source=bank_source, developer="ann")
    bank = client.get_contract("con_bank")
    assert bank.balances.all() == []
    bank.balances["sys"] = 5
    assert bank.pay(to="bea", amount=1) == 4
    assert driver.get_contract_developer("con_bank") == "ann"

    driver.set_contract(name="con_bank", code="# Another\n" + bank_source)
    assert client.get_contract_source("con_bank") == bank_source
    driver.set_contract(name="con_bank", code="# Another\n" + bank_source, owner="cy", overwrite=True)
    assert (client.get_contract_source("con_bank")[:9], driver.get_owner("con_bank")) == ("# Another", "cy")
    with pytest.raises(AssertionError, match="lowercase"):
        driver.set_contract(name="con_a.b", source=bank_source)


def test_a_suite_may_install_the_submission_contract_from_its_file(bank_source):
    path = Path(contracting.__path__[0], "contracts/submission.s.py")
    client = ContractingClient(submission_filename=path)
    client.raw_driver.set_contract(name="submission", code=path.read_text(), overwrite=True)
    client.submit(bank_source, name="con_bank", constructor_args={"supply": 1})
    assert client.get_contracts() == ["con_bank", "submission"]


def test_the_executor_raises_for_a_private_name(client, bank):
    with pytest.raises(AssertionError, match="Private method not callable"):
        client.executor.execute("ann", "con_bank", "__debit", {})


def test_rules(monkeypatch):
    source = "@export\ndef one():\n    n = 1; return n\n"
    ContractingClient().submit(source, name="con_one")
    with pytest.raises(LintingError, match="semicolon"):
        ContractingClient(rules=1).submit(source, name="con_one")
    with pytest.raises(KilnError, match="no such rules"):
        ContractingClient(rules=99).submit(source, name="con_one")
    with pytest.raises(ValueError, match=r"Driver\(rules=1\)"):
        ContractingClient(rules=1, driver=ContractingClient().raw_driver)

    monkeypatch.setenv("KILN_RULES", "1")
    with pytest.raises(LintingError, match="semicolon"):
        ContractingClient().submit(source, name="con_one")
    ContractingClient(rules=2).submit(source, name="con_one")


SHOP = """
import currency

held = ForeignHash(foreign_contract="currency", foreign_name="balances")

@export
def buy(price: float):
    currency.transfer_from(amount=price, to=ctx.this, main_account=ctx.caller)
    return held[ctx.caller]
"""


def test_a_funded_currency_is_supplied_until_the_test_gives_its_own(client, bank_source):
    assert client.get_contract("currency") is None
    client.submit(SHOP, name="con_shop")
    shop, currency = client.get_contract("con_shop"), client.get_contract("currency")
    with pytest.raises(AssertionError, match="allowance"):
        shop.buy(price=2.5, signer="ann")
    currency.approve(amount=5, to="con_shop", signer="ann")
    assert currency.balances["ann"] == 1_000_000
    assert shop.buy(price=2.5, signer="ann") == 999_997.5
    assert [currency.balance_of(address=name) for name in ("con_shop", "bea")] == [2.5, 1_000_000]

    client.submit(bank_source, name="currency", constructor_args={"supply": 7})
    assert client.get_contract("currency").balances.all() == [7]
