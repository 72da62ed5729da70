from pathlib import Path

import pytest

pytest_plugins = ["pytester"]


@pytest.fixture
def client(kiln_client):
    return kiln_client


@pytest.fixture
def bank_source():
    return Path(__file__).with_name("con_bank.py").read_text()


@pytest.fixture
def bank(client, bank_source):
    client.submit(bank_source, name="con_bank", constructor_args={"supply": 100})
    return client.get_contract_proxy("con_bank")
