import operator
import random
from decimal import Decimal, localcontext

import pytest
from xian_runtime_types import DAYS, ContractingDecimal, Datetime, DecimalOverflowError, Timedelta

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": operator.pow,
    "<": operator.lt,
    "==": operator.eq,
}


def outcome(run, *arguments, **keywords):
    try:
        return str(run(*arguments, **keywords))
    except ArithmeticError as error:
        return type(error)


@pytest.mark.parametrize("symbol", OPERATORS)
def test_decimals_work_as_in_a_contract(client, symbol):
    client.submit(f"@export\ndef run(a: Any, b: Any):\n    return str(a {symbol} b)\n", name="con_sum")
    run = client.get_contract("con_sum").run
    draw = random.Random(symbol)

    def number():
        size = 10 ** draw.choice([0, 2, 20, 60])
        return ContractingDecimal(f"{draw.randint(-size, size)}e-{draw.choice([0, 1, 18, 30])}")

    for _ in range(100):
        a = number()
        b = draw.choice([0.5, 1.5, draw.randint(-9, 9)] if symbol == "**" else [a, number(), 0.1, draw.randint(-9, 9)])
        if symbol != "**" and draw.random() < 0.5:
            a, b = b, a
        assert outcome(OPERATORS[symbol], a, b) == outcome(run, a=a, b=b), (a, b)


def test_a_decimal_among_pythons_numbers():
    tenth = ContractingDecimal("0.10")
    assert tenth == 0.1 and tenth == Decimal("0.1") and tenth != "0.1" and tenth < 10**100
    assert tenth * 3 == pytest.approx(0.3)
    assert (int(-tenth), float(tenth), f"{tenth:.2f}", bool(tenth - 0.1)) == (0, 0.1, "0.10", False)
    assert [round(ContractingDecimal("2.5")), round(ContractingDecimal("2.555"), 2)] == [2, 2.56]
    assert {ContractingDecimal(1)} == {1}
    with pytest.raises(DecimalOverflowError):
        ContractingDecimal("1e61")


def test_a_decimal_ignores_the_tests_own_context():
    with localcontext(prec=2):
        assert str(ContractingDecimal(1) / 3) == "0." + "3" * 30


def test_times():
    start = Datetime(year=2024, month=2, day=28, hour=12)
    later = start + DAYS * 2
    assert str(later) == "2024-03-01 12:00:00"
    assert start < later == Timedelta(hours=48) + start == Datetime.strptime("1/3/2024 12", "%d/%m/%Y %H")
    assert later - DAYS - start == DAYS > Timedelta(hours=23)
    span = Timedelta(1, 2, 3, 4, 5)
    assert (span.weeks, span.days, span.hours, span.minutes, span.seconds) == (1, 9, 219, 13144, 788645)
    with pytest.raises(ValueError, match="day"):
        Datetime(2023, 2, 29)


@pytest.mark.parametrize("tag", ["__fixed__", "__big_int__", "__bytes__"])
def test_a_dict_that_imitates_a_tag_stays_a_dict(client, tag):
    client.submit("@export\ndef wrap(tag: str):\n    return [{tag: '12'}, {tag: '12', 'b': 1}]\n", name="con_wrap")
    assert client.get_contract_proxy("con_wrap").wrap(tag=tag) == [{tag: "12"}, {tag: "12", "b": 1}]
