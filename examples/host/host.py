"""Embeds a Kiln component with Wasmtime: python host.py COMPONENT < SCRIPT."""

import json
import secrets
import sys
from typing import Any

from nacl.exceptions import BadSignatureError
from nacl.signing import VerifyKey
from wasmtime import Config, Engine, Store
from wasmtime.component import Component, Linker

# Kiln limits the depth of calls by count. The native stack must never run out first.
STACK_BYTES = 2 * 1024 * 1024


class StepError(Exception):
    """The step has no receipt, and nothing was changed."""


def verify(key: bytes, message: bytes, signature: bytes) -> bool:
    try:
        VerifyKey(key).verify(message, signature)
    except BadSignatureError:
        return False
    return True


class Host:
    """One instance of the component, with its state in a dict."""

    def __init__(self, path: str) -> None:
        self.state: dict[str, str] = {}
        config = Config()
        config.max_wasm_stack = STACK_BYTES
        engine = Engine(config)
        self.store = Store(engine)
        linker = Linker(engine)
        with linker.root() as root:
            with root.add_instance("kiln:vm/storage@0.1.0") as storage:
                storage.add_func("get", lambda _, key: self.state.get(key))
                storage.add_func("next-key", lambda _, prefix, after: self.next_key(prefix, after))
            with root.add_instance("kiln:vm/crypto@0.1.0") as crypto:
                crypto.add_func("verify", lambda _, *arguments: verify(*arguments))
                crypto.add_func("hash-seed", lambda _: secrets.randbits(64))
        component = Component.from_file(engine, path)
        index = component.get_export_index("execute", component.get_export_index("kiln:vm/engine@0.1.0"))
        execute = linker.instantiate(self.store, component).get_func(self.store, index) if index else None
        if execute is None:
            raise ValueError(f"{path} is not a Kiln component")
        self.execute = execute

    def next_key(self, prefix: str, after: str | None) -> str | None:
        # Python orders strings by code point, which is the order of their UTF-8 bytes.
        keys = (key for key in self.state if key.startswith(prefix) and (after is None or key > after))
        return min(keys, default=None)

    def run(self, step: str) -> str:
        """Runs one step, keeps its writes and gives its receipt."""
        outcome = self.execute(self.store, step)
        if outcome.tag == "malformed":
            raise StepError(json.loads(outcome.payload))
        if outcome.tag == "unlinked":
            raise StepError(f"this source is not in the component: {outcome.payload}")
        if outcome.tag == "other":
            return self.answer(json.loads(step))
        for write in outcome.payload.writes:
            if write.value is None:
                self.state.pop(write.key, None)
            else:
                self.state[write.key] = write.value
        return str(outcome.payload.receipt)

    def answer(self, step: dict[str, Any]) -> str:
        match step:
            case {"op": "get", "key": str(key)}:
                return json.dumps({"status": 0, "result": self.state.get(key)}, separators=(",", ":"))
            case {"op": "reset"}:
                self.state.clear()
                return '{"status":0}'
        raise StepError("this host runs reset, deploy, call, set, and get with a key")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    host = Host(sys.argv[1])
    for number, line in enumerate(sys.stdin.buffer, 1):
        try:
            if line.strip():
                print(host.run(line.decode()), flush=True)
        except (StepError, UnicodeDecodeError) as error:
            sys.exit(f"line {number}: {error}")


if __name__ == "__main__":
    main()
