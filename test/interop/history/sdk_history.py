"""Calls every method of Xian's SDK that reaches a node, and checks each value against what was sent.

Usage: sdk_history.py RPC_URL PRIVATE_KEY
It prints the names of the methods that passed, the error of each that did not, and those that it never called.
"""

import asyncio
import inspect
import json
import sqlite3
import sys
import traceback
from decimal import Decimal, getcontext
from pathlib import Path

from xian_py import EventProjector, EventSource, SQLiteProjectionState, Wallet, XianAsync, XianClientConfig
from xian_py.config import SubmissionConfig, WatcherConfig

TOKEN = (Path(__file__).parents[3] / "node/contracts/currency.py").read_text()
COUNTER = """count = Variable(default_value=0)
Bumped = LogEvent("Bumped", {"by": {"type": int, "idx": True}, "total": {"type": int}})

@export
def bump(by: int):
    count.set(count.get() + by)
    Bumped({"by": by, "total": count.get()})
    return count.get()
"""
# These make a client or end one, and send nothing.
LOCAL = {"close", "contract", "token", "events", "state_key"}

getcontext().prec = 60
passed = []
failed = {}


def same(found, wanted):
    assert found == wanted, f"{found!r} is not {wanted!r}"


class Session:
    def __init__(self, client):
        self.client = client
        self.me = client.wallet.public_key

    async def check(self, name, *args, view=lambda value: value, wanted, **kwargs):
        try:
            value = await getattr(self.client, name)(*args, **kwargs)
            same(view(value), wanted)
        except Exception as error:  # noqa: BLE001
            failed[name] = str(error) or traceback.format_exc()
            return None
        passed.append(name)
        return value

    async def sent(self, name, *args, **kwargs):
        return await self.check(name, *args, **kwargs, view=lambda sent: sent.receipt.success, wanted=True)

    async def bump(self, by):
        return await self.client.send_tx("con_counter", "bump", {"by": by})

    async def indexed(self, submission):
        async with asyncio.timeout(90):
            while not (await self.client.get_bds_status()).indexed_height:
                await asyncio.sleep(0.1)
            while await self.client.get_indexed_tx(submission.tx_hash) is None:
                await asyncio.sleep(0.1)

    async def send(self):
        check, me = self.check, self.me
        await check("ensure_chain_id", view=lambda _: self.client.chain_id, wanted="kiln-local")
        await self.sent("submit_contract", "con_counter", COUNTER)
        await self.sent("deploy_contract", "con_token", TOKEN, args={"holdings": {me: 100}, "operator": me})
        await self.sent("approve", "con_counter", token="con_token", amount=7)
        self.transfer = await self.sent("send", Decimal("2.5"), "bea", token="con_token")
        self.first = await self.sent("send_tx", "con_counter", "bump", {"by": 2})
        self.second = await self.bump(3)
        await self.indexed(self.second)

    async def read_state(self):
        check, call = self.check, ("con_counter", "bump", {"by": 3})
        await check("refresh_nonce", wanted=6)
        await check("get_state", "con_counter", "count", wanted=5)
        await check("get_balance", "bea", "con_token", view=str, wanted="2.5")
        await check("get_approved_amount", "con_counter", token="con_token", wanted=7)
        await check("get_contract_source", "con_counter", wanted=COUNTER)
        await check("get_contract_ir", "con_counter", wanted="an IR")
        await check("simulate", *call, view=lambda run: run["state"], wanted=[{"key": "con_counter.count", "value": 8}])
        await check("call", *call, wanted=8)
        await check("estimate_chi", *call, view=lambda found: found["estimated"], wanted=self.second.receipt.chi_used)
        for name in ("get_tx", "wait_for_tx"):
            await check(name, self.first.tx_hash, view=lambda receipt: receipt.execution["result"], wanted=2)
        await check("get_nodes", wanted=[])
        await check("get_genesis", view=lambda found: found["result"]["genesis"]["initial_height"], wanted="1")
        await check("get_chain_id", wanted="kiln-local")
        await check(
            "get_node_status", view=lambda found: (found.network, found.catching_up), wanted=("kiln-local", False)
        )
        await check("get_perf_status", view=lambda found: (found.enabled, found.chain_id), wanted=(True, "kiln-local"))

    async def read_history(self):
        check, me = self.check, self.me
        first, second = self.first.tx_hash, self.second.tx_hash
        height = int(self.first.receipt.raw["result"]["height"])
        live = await self.client._get_live_block(height)
        after = await self.client._get_live_block(height + 1)

        def hashes(rows):
            return [row.tx_hash for row in rows]

        def block(found):
            return found.height, found.block_hash, found.tx_count, found.app_hash

        def events(rows):
            return [(row.id, row.tx_hash, row.signer, row.data_indexed, row.data) for row in rows]

        def count(rows):
            return [json.loads(row.value) for row in rows if row.key == "con_counter.count"]

        def transaction(row):
            return row.block_height, row.sender, row.nonce, row.contract, row.function, row.success, row.chi_used

        def balances(page):
            return page.available, page.total, [(item.contract, item.balance, item.symbol) for item in page.items]

        def status(found):
            return found.worker_running, found.alerts, found.indexed_height > height

        def earnings(found):
            return Decimal(found.total_rewards), found.reward_count, found.tx_count, found.contract_count

        row = (height, live.block_hash.lower(), 1, after.app_hash)
        bumps = [(5, first, me, {"by": 2}, {"total": 2}), (6, second, me, {"by": 3}, {"total": 5})]
        await check("get_bds_status", view=status, wanted=(True, [], True))
        await check("list_blocks", limit=1000, view=lambda rows: block(rows[-1 - height]), wanted=row)
        await check("get_block", height, view=block, wanted=row)
        await check("get_block_by_hash", live.block_hash, view=block, wanted=row)
        wanted = (height, me, 4, "con_counter", "bump", True, self.first.receipt.chi_used)
        await check("get_indexed_tx", first, view=transaction, wanted=wanted)
        await check("list_txs_for_block", height, view=hashes, wanted=[first])
        await check("list_txs_by_sender", me, limit=2, offset=1, view=hashes, wanted=[first, self.transfer.tx_hash])
        await check("list_txs_by_contract", "con_counter", view=hashes, wanted=[second, first])
        await check("get_events_for_tx", first, view=events, wanted=bumps[:1])
        await check("list_events", "con_counter", "Bumped", after_id=0, view=events, wanted=bumps)
        await check("get_state_history", "con_counter.count", view=count, wanted=[5, 2])
        await check("get_state_for_tx", second, view=count, wanted=[5])
        await check("get_state_for_block", live.block_hash, view=count, wanted=[2])
        await check("get_token_balances", "bea", view=balances, wanted=(True, 1, [("con_token", "2.5", "KILN")]))
        tokens = [("con_token", "Kiln"), ("currency", "Kiln")]
        await check(
            "get_token_contracts", view=lambda page: [(item.contract, item.name) for item in page.items], wanted=tokens
        )
        receipts = [
            (await self.client.get_tx(each.tx_hash)).execution for each in await self.client.list_txs_by_sender(me)
        ]
        paid = [
            Decimal(str(amount)) for each in receipts for amount in each["rewards"].get("developer_reward", {}).values()
        ]
        await check("get_developer_rewards", me, view=earnings, wanted=(sum(paid), 6, 6, 2))
        for name in ("list_dex_candles", "list_shielded_output_tags", "list_shielded_wallet_history"):
            await check(name, "1", wanted=[])

    async def watch(self):
        client = self.client

        async def take(count, stream, view):
            found = []
            async for item in stream:
                found.append(view(item))
                if len(found) == count:
                    return found

        start = int(self.first.receipt.raw["result"]["height"])
        watchers = {
            "watch_blocks": take(2, client.watch_blocks(start_height=start), lambda block: block.height),
            "watch_events": take(2, client.watch_events("con_counter", "Bumped", after_id=5), lambda event: event.id),
            "watch_live_events": take(
                1, client.watch_live_events("con_counter", "Bumped"), lambda event: event.data_indexed
            ),
        }
        wanted = {"watch_blocks": [start, start + 1], "watch_events": [6, 7], "watch_live_events": [{"by": 1}]}
        tasks = {name: asyncio.create_task(watcher) for name, watcher in watchers.items()}
        async with asyncio.timeout(90):
            while not all(task.done() for task in tasks.values()):
                last = await self.bump(1)
        for name, task in tasks.items():
            same(task.result(), wanted[name])
            passed.append(name)
        await self.indexed(last)

    async def project(self):
        connection = sqlite3.connect(":memory:")
        connection.row_factory = sqlite3.Row
        state = SQLiteProjectionState(connection)
        state.init_schema()

        def apply(event, _):
            state.set_int(f"{event.contract}:{event.event}", event.id)
            state.set_int(event.event, state.get_int(event.event) + event.data_indexed.get("by", 1))
            return True

        sources = [EventSource("con_counter", "Bumped"), EventSource("con_token", "Transfer")]
        cursor = {"get_cursor": lambda source: state.get_int(source.key)}
        projector = EventProjector(
            client=self.client, event_sources=sources, apply_event=apply, batch_limit=2, **cursor
        )
        running = asyncio.create_task(projector.run_forever())
        total = (await self.bump(100)).receipt.execution["result"]
        async with asyncio.timeout(90):
            while state.get_int("Bumped") < total and not running.done():
                await asyncio.sleep(0.05)
        running.cancel()
        same((state.get_int("Bumped"), state.get_int("Transfer"), await projector.sync_once()), (total, 1, 0))
        passed.append("EventProjector")


async def main():
    url, private_key = sys.argv[1:]
    # In this mode a watcher does not fall back to polling, so it shows that the WebSocket works.
    config = XianClientConfig(
        submission=SubmissionConfig(wait_for_tx=True, poll_interval_seconds=0.05, timeout_seconds=90),
        watcher=WatcherConfig(mode="websocket", poll_interval_seconds=0.1),
    )
    async with XianAsync(url, wallet=Wallet(private_key=private_key), config=config) as client:
        session = Session(client)
        for stage in (session.send, session.read_state, session.read_history, session.watch, session.project):
            try:
                await stage()
            except Exception:  # noqa: BLE001
                failed[stage.__name__] = traceback.format_exc()
    methods = {name for name, _ in inspect.getmembers(XianAsync, inspect.isfunction) if not name.startswith("_")}
    print(json.dumps({"passed": passed, "failed": failed, "uncalled": sorted(methods - LOCAL - {*passed, *failed})}))


asyncio.run(main())
