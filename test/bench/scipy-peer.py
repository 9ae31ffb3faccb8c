"""Solves an exported script with one of SciPy's methods, once for each line of "rtol atol" that it reads."""

import json
import runpy
import sys
import time
import warnings

PATIENCE_SECONDS = 0.02

warnings.simplefilter("ignore")
script, method = sys.argv[1:]
simulate = runpy.run_path(script)["simulate"]

for line in sys.stdin:
    rtol, atol = map(float, line.split())
    times = []
    try:
        while sum(times) < PATIENCE_SECONDS:
            started = time.perf_counter()
            rows, _ = simulate(method, rtol, atol)
            times.append(time.perf_counter() - started)
        answer = dict(solution=rows.tolist(), milliseconds=1000 * min(times))
        print("answer", json.dumps(answer, allow_nan=False), flush=True)
    except (RuntimeError, ValueError):
        print("answer null", flush=True)
