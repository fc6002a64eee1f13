"""Runs a command, and prints its output with its time and peak memory.

    python measure.py one|all PROGRAM WORDS...    on one core, or on all
"""

import json
import os
import subprocess
import sys
import time

if sys.argv[1] == "one" and hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
started = time.perf_counter()
child = subprocess.Popen(sys.argv[2:], stdout=subprocess.PIPE, text=True)
output = child.stdout.read()
_, status, used = os.wait4(child.pid, 0)
wall = time.perf_counter() - started
megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(json.dumps({"output": output, "wall": 1e3 * wall, "cpu": 1e3 * (used.ru_utime + used.ru_stime), "megabytes": megabytes}))
if status != 0:
    sys.exit(output or 1)
