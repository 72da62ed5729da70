"""Has Xian's SDK sign and send calls with random arguments, and prints the arguments as the SDK encodes them."""

import asyncio
import json
import random
import sys
from decimal import Decimal

from xian_py import Wallet
from xian_py.transaction import broadcast_tx_wait_async, create_tx, encode

CHARACTERS = 'ab Z09_"\\/\n\t\x00\x1f\x7f\x80é\u2028\uffff😀'
chance = random.Random(6)


def text() -> str:
    return "".join(chance.choices(CHARACTERS, k=chance.randrange(6)))


def value(depth: int) -> object:
    makers = [
        text,
        lambda: chance.choice([None, True, False]),
        lambda: chance.randrange(-(2**70), 2**70) >> chance.randrange(70),
        lambda: Decimal(chance.randrange(10**9) * 10 + 1) / 1000,
        lambda: chance.randbytes(3),
    ]
    if depth > 0:
        makers += [
            lambda: [value(depth - 1) for _ in range(chance.randrange(4))],
            lambda: {text(): value(depth - 1) for _ in range(chance.randrange(4))},
        ] * 2
    return chance.choice(makers)()


def main(url: str, count: int) -> None:
    wallet = Wallet("11" * 32)
    for nonce in range(count):
        kwargs = {"value": [value(3)], "key": f"k{nonce}"}
        print(json.dumps(encode(kwargs["value"])))
        payload = {
            "sender": wallet.public_key,
            "nonce": nonce,
            "chain_id": "test",
            "contract": "con_board",
            "function": "put",
            "kwargs": kwargs,
            "chi_supplied": 1000,
        }
        asyncio.run(broadcast_tx_wait_async(url, create_tx(payload, wallet)))


main(sys.argv[1], int(sys.argv[2]))
