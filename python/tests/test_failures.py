import decimal
import traceback

import pytest
from xian_runtime_types.decimal import DecimalOverflowError


def frames(caught):
    return [(frame.filename, frame.name, frame.line) for frame in traceback.extract_tb(caught.tb)]


@pytest.mark.parametrize(
    ("statement", "kind", "text"),
    [
        ("assert False, 'No'", AssertionError, "No"),
        ("assert False", AssertionError, ""),
        ("raise Exception('Stop')", Exception, "Stop"),
        ("{}['key']", KeyError, "'key'"),
        ("{}[frozenset([1])]", KeyError, None),
        ("[][0]", IndexError, "list index out of range"),
        ("1 // 0", ZeroDivisionError, None),
        ("1.5 / 0", decimal.DivisionByZero, None),
        ("decimal('x')", decimal.InvalidOperation, None),
        ("decimal('1e60') * 100", DecimalOverflowError, None),
        ("b'\\xff'.decode()", UnicodeDecodeError, None),
        ("importlib.import_module('con_absent')", ImportError, None),
    ],
)
def test_a_failure_raises_the_matching_exception(client, statement, kind, text):
    client.submit(f"@export\ndef run():\n    {statement}\n", name="con_fail")
    with pytest.raises(kind) as caught:
        client.get_contract("con_fail").run()
    assert caught.type.__name__ == kind.__name__
    assert text in (None, str(caught.value))


def test_the_traceback_crosses_contracts_and_leads_to_a_function_in_its_own_file(client, bank):
    def con_shop():
        import con_bank

        @export  # noqa: F821
        def buy():
            con_bank.pay(to="ann", amount=1)

    client.submit(con_shop)
    with pytest.raises(AssertionError, match=r"^Too poor$") as caught:
        client.get_contract("con_shop").buy()
    assert frames(caught)[-3:] == [
        (__file__, "buy", 'con_bank.pay(to="ann", amount=1)'),
        ("<contract con_bank>", "pay", "return debit(ctx.caller, amount)"),
        ("<contract con_bank>", "debit", 'assert balances[account] >= 0, "Too poor"'),
    ]


def test_a_failed_constructor_shows_its_source(client, bank_source):
    with pytest.raises(AssertionError) as caught:
        client.submit(bank_source, name="con_bank", constructor_args={"supply": 0})
    assert frames(caught)[-1] == ("<contract con_bank>", "seed", 'assert supply > 0, "No supply"')


def test_pytest_shows_the_contracts_line_and_none_of_the_clients(pytester):
    pytester.makepyfile(r"""
        def test_it(kiln_client):
            kiln_client.submit("@export\ndef run():\n    assert 1 > 2, 'Wrong'\n", name="con_a")
            kiln_client.get_contract("con_a").run()
    """)
    result = pytester.runpytest_subprocess()
    result.stdout.fnmatch_lines([">*assert 1 > 2, 'Wrong'", "E*AssertionError: Wrong", "<contract con_a>:3: *"])
    result.stdout.no_fnmatch_line("*_executor.py*")
