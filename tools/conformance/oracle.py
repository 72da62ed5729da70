"""Runs a replay script on one of Xian's engines and prints a receipt for each step.

Needs Python 3.14 with the PyPI package xian-tech-contracting and, for `rust`, xian-tech-vm-core.
"""

import argparse
import functools
import json
import sys
import tempfile
import time
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

try:
    import nacl.signing  # noqa: F401 (the interpreter uses it and does not import it)
    from contracting.compilation.compiler import ContractingCompiler
    from contracting.compilation.linter import Linter
    from contracting.local import ContractingClient
    from xian_runtime_types.encoding import decode, encode
except ImportError as missing:
    sys.exit(f"{sys.executable} cannot load Xian's interpreter ({missing}): install xian-tech-contracting there")

type Fields = dict[str, Any]

DEFAULT_CHI = 1_000_000
GAS_PER_CHI = 1000
DEFAULT_ENVIRONMENT: Fields = {
    "now": {"__time__": [1970, 1, 1, 0, 0, 0, 0]},
    "block_num": 0,
    "block_hash": "0",
    "chain_id": "",
    "input_hash": "0",
}


class Transaction(NamedTuple):
    signer: str
    contract: str
    function: str
    kwargs: Fields
    environment: Fields
    chi: int


class Outcome(NamedTuple):
    status: int
    result: Any
    events: list[Fields]


def contract_value(inline: object) -> Any:
    return decode(json.dumps(inline))


def failed(cause: object) -> Fields:
    name = type(cause).__name__ if isinstance(cause, BaseException) else "VmError"
    return {"status": 1, "error": name, "message": str(cause)}


def is_state(key: str) -> bool:
    """Fees and a contract's code are stored too, but differ between engines."""
    return not key.startswith("__") and not key.endswith((".__source__", ".__xian_ir_v1__"))


def remember_translations() -> None:
    """The interpreter translates a contract's source anew at each import, which is most of what a call takes."""
    translate = ContractingCompiler.parse_to_code

    @functools.lru_cache(maxsize=256)
    def translation(module: str, *arguments: Any, **options: Any) -> str:
        return translate(ContractingCompiler(module_name=module), *arguments, **options)

    def parse_to_code(compiler: ContractingCompiler, *arguments: Any, **options: Any) -> str:
        return translation(compiler.module_name, *arguments, **options)

    ContractingCompiler.parse_to_code = parse_to_code


class Xian:
    def __init__(self, home: Path, *, rust: bool) -> None:
        self.rust = rust
        self.client = ContractingClient(storage_home=home)
        self.client.executor.bypass_balance_amount = True
        self.client.executor.currency_contract = "__fees"
        self.driver = self.client.raw_driver
        self.environment = DEFAULT_ENVIRONMENT

    def transaction(self, step: Fields) -> Transaction:
        environment = contract_value(self.environment | step.get("env", {}))
        environment["__input_hash"] = environment.pop("input_hash")
        if step["op"] == "call":
            contract, function, kwargs = step["contract"], step["function"], contract_value(step.get("kwargs", {}))
        else:
            contract, function = "submission", "submit_contract"
            kwargs = {field: step.get(field) for field in ("name", "code", "owner")}
            kwargs["constructor_args"] = contract_value(step.get("args", {}))
        return Transaction(
            step.get("signer", "sys"), contract, function, kwargs, environment, step.get("chi", DEFAULT_CHI)
        )

    def execute(self, transaction: Transaction) -> Outcome:
        # The Rust VM runs what the interpreter has deployed.
        if self.rust and transaction.contract != "submission":
            return self.execute_in_rust(transaction)
        *request, chi = transaction
        output = self.client.executor.execute(*request, chi=chi, metering=True)
        return Outcome(output["status_code"], output["result"], output["events"])

    def execute_in_rust(self, transaction: Transaction) -> Outcome:
        from xian_vm_core import execute_contract

        signer, contract, function, kwargs, environment, chi = transaction
        context = environment | {
            "signer": signer,
            "caller": signer,
            "this": contract,
            "entry": (contract, function),
            "owner": self.driver.get_owner(contract),
            "submission_name": None,
        }
        output = execute_contract(
            driver=self.driver,
            contract_name=contract,
            function_name=function,
            kwargs=kwargs,
            context=context,
            meter=True,
            chi_budget_raw=chi * GAS_PER_CHI,
        )
        if output.status_code == 0:
            self.driver.apply_writes(output.writes)
        return Outcome(output.status_code, output.result, output.events)

    def changes(self) -> Iterator[tuple[str, str | None]]:
        for key, value in self.driver.pending_writes.items():
            if is_state(key) and encode(value) != encode(self.driver.value_from_disk(key)):
                yield key, None if value is None else encode(value)

    def transact(self, step: Fields) -> Fields:
        try:
            status, result, events = self.execute(self.transaction(step))
            if status != 0:
                return failed(result)
            receipt = {"result": encode(result), "writes": dict(self.changes()), "events": list(map(encode, events))}
            self.driver.commit()
            return {"status": 0} | receipt
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # noqa: BLE001 (a panic of the Rust VM is no Exception)
            return failed(error)
        finally:
            self.driver.flush_cache()

    def answer(self, step: Fields) -> Fields:
        # A run of `set` steps is committed at once, since each commit waits for the disk.
        if step["op"] != "set" and self.driver.pending_writes:
            self.driver.commit()
        match step["op"]:
            case "call" | "deploy":
                return self.transact(step)
            case "lint":
                errors = [
                    {"code": error.code.value, "line": error.line} for error in Linter().check(step["code"]) or []
                ]
                return {"status": 1 if errors else 0, "diagnostics": errors}
            case "get":
                stored = self.driver.value_from_disk(step["key"])
                return {"status": 0, "result": None if stored is None else encode(stored)}
            case "set":
                self.driver.set(step["key"], contract_value(step["value"]))
            case "reset":
                self.client.flush()
                self.environment = DEFAULT_ENVIRONMENT | step.get("env", {})
            case "mark":
                pass
            case other:
                sys.exit(f"{other!r} is not a step")
        return {"status": 0}

    def measure(self, steps: Iterator[Fields]) -> Fields:
        """Times the calls that follow `mark`, without their decoding and with no commit among them."""
        for step in steps:
            if (receipt := self.answer(step))["status"] != 0:
                sys.exit(f"A step before the mark failed: {json.dumps(receipt)}")
            if step["op"] == "mark":
                break
        transactions = [self.transaction(step) for step in steps]
        if not transactions:
            sys.exit("A timed script needs a mark step, and calls after it")
        seconds = 0.0
        self.driver.cache = {}
        for transaction in transactions:
            started = time.perf_counter()
            outcome = self.execute(transaction)
            seconds += time.perf_counter() - started
            if outcome.status != 0:
                sys.exit(f"A timed call failed: {outcome.result}")
            # The executor copies all pending writes at each call, which would make the run quadratic.
            self.driver.cache.update(self.driver.pending_writes)
            self.driver.pending_writes.clear()
        return {"calls": len(transactions), "seconds": seconds, "last_result": encode(outcome.result)}


def steps_of(lines: Iterable[str]) -> Iterator[Fields]:
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                yield json.loads(line)
        except json.JSONDecodeError as error:
            sys.exit(f"line {number} is not JSON: {error.msg}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", choices=["python", "rust"])
    parser.add_argument("script", help="JSON Lines, or - for standard input")
    parser.add_argument("--timed", action="store_true", help="print only the time of the calls after `mark`")
    options = parser.parse_args()
    warnings.simplefilter("ignore", SyntaxWarning)
    if not options.timed:
        remember_translations()

    source = sys.stdin.fileno() if options.script == "-" else options.script
    with open(source, encoding="utf-8-sig") as lines, tempfile.TemporaryDirectory() as home:
        xian = Xian(Path(home), rust=options.engine == "rust")
        steps = steps_of(lines)
        for receipt in [xian.measure(steps)] if options.timed else map(xian.answer, steps):
            print(json.dumps(receipt), flush=True)


if __name__ == "__main__":
    try:
        main()
    except (OSError, UnicodeDecodeError) as error:
        sys.exit(f"Cannot run the script: {error}")
