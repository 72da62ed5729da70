"""Times Xian's native zk library. Each line of input is a case; each line of output is its result and milliseconds."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

from xian_zk import _native as native


def work_of(case: dict[str, Any]) -> Callable[[], Any]:
    if case["function"] == "append":
        return lambda: json.loads(native.shielded_note_append_tree_state_json(**case["kwargs"]))["root"]
    key = native.prepare_groth16_bn254_vk(case["key"])
    return lambda: native.verify_groth16_bn254_prepared(key, **case["kwargs"])


for line in sys.stdin:
    work = work_of(json.loads(line))
    start = time.process_time()
    result = work()
    print(json.dumps([result, (time.process_time() - start) * 1000]), flush=True)
