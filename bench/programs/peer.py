"""Times a contract's exports as plain Python. Reads `name size milliseconds`, and answers `microseconds result`."""

import decimal
import sys
import time

decimal.getcontext().prec = 60
with open(sys.argv[1], encoding="utf-8") as source:
    space = {"export": lambda function: function, "decimal": decimal.Decimal}
    exec(source.read(), space)

for line in sys.stdin:
    name, size, milliseconds = line.split()
    calls, start = 0, time.perf_counter()
    while calls == 0 or (time.perf_counter() - start) * 1000 < float(milliseconds):
        result = space[name](int(size))
        calls += 1
    print((time.perf_counter() - start) * 1e6 / calls, result, flush=True)
