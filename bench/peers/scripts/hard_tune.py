"""Finds the order, grid and solver accuracy with which FEniCSx meets a hard cell's tolerance soonest, knowing the answer.

    python hard_tune.py JOB
"""

import json
import sys
import time

import numpy as np

from hard_cells import study

job = json.loads(sys.argv[1])
exact = job["exact"]

# The orders to try, and a setting that is ample for each of them.
AMPLE = {
    "buffer": ((2, 3, 4, 6), {"first": 1e-8, "cells": 12, "even": 8}),
    "salt-channel": (
        (3, 4, 5),
        {"first": 1e-6, "cells": 14, "top": 7, "tip": 1e-6, "before": 9, "along": 7, "trailing": 7, "after": 9, "floor": 1e-5},
    ),
    "felt": ((2, 3, 4), {"first": 3e-5, "cells": 6, "tip": 3e-3, "along": 6}),
}


def passes(setting):
    try:
        misses = np.subtract(study({**job, **setting})()[0], exact["values"])
    except RuntimeError:
        return False
    return max(abs(misses) / exact["scales"]) <= 0.95 * job["tolerance"]


def cheaper(name, value):
    """One cell fewer, or twice the length or the inaccuracy. It is None at the limit."""
    if isinstance(value, int):
        return value - 1 if value > 1 and name != "order" else None
    most = {"accuracy": 0.1, "floor": 1e-3, "first": 3e-4, "tip": 0.04 if job["hard"] == "felt" else 1e-3}[name]
    return float(f"{2 * value:.1e}") if value < most else None


def trimmed(setting):
    """Makes each part cheaper in turn, for as long as any can be."""
    while True:
        before = setting
        for name in before:
            value = cheaper(name, setting[name])
            if value and passes({**setting, name: value}):
                setting = {**setting, name: value}
        if setting is before:
            return setting


def seconds(setting):
    work, times = study({**job, **setting}), []
    for _ in range(5):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


orders, ample = AMPLE[job["hard"]]
starts = filter(passes, ({"order": order, **ample, "accuracy": job["tolerance"]} for order in orders))
print(json.dumps(min(map(trimmed, starts), key=seconds)))
