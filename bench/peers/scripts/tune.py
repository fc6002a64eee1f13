"""Finds the order, mesh and solver accuracy with which a peer meets a tolerance soonest, knowing the exact values.

    python tune.py fenicsx|scikit JOB
"""

import importlib
import itertools
import json
import sys
import time

import numpy as np

from studies import STUDIES

peer, job = importlib.import_module(sys.argv[1]), json.loads(sys.argv[2])
exact, tolerance = job["exact"], job["tolerance"]


def prepare(setting):
    return STUDIES[job["study"]](peer.assemble, {**job, **setting})


def passes(setting):
    misses = np.subtract(prepare(setting)()[0], exact["values"]).reshape(len(exact["scales"]), -1)
    return max(np.linalg.norm(misses, axis=1) / exact["scales"]) <= 0.95 * tolerance


def seconds(setting):
    work, times = prepare(setting), []
    for _ in range(5):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


# Each makes a setting cheaper, or is None at its limit.
MOVES = {
    "layers": lambda s: {"layers": s["layers"] - 1} if s["layers"] > 0 else None,
    "reach": lambda s: {"shells": s["shells"] - 1, "reach": round(s["reach"] ** (1 - 1 / s["shells"]), 1)} if s["shells"] > 1 else None,
    "shells": lambda s: {"shells": s["shells"] - 1} if s["shells"] > 1 else None,
    "shapes": lambda s: {"shapes": s["shapes"] - 1} if s["shapes"] > 1 else None,
    "substeps": lambda s: {"substeps": s["substeps"] - 1} if s["substeps"] > 1 else None,
    "depth": lambda s: {"depth": s["depth"] - 1} if s["depth"] > 1 else None,
    "accuracy": lambda s: {"accuracy": float(f"{3 * s['accuracy']:.0e}")} if s["accuracy"] < 0.02 else None,
}


def trimmed(setting):
    """Gives up layers, shells and accuracy for as long as the tolerance is met."""
    for name, move in MOVES.items():
        while name in setting and move(setting) and passes({**setting, **move(setting)}):
            setting = {**setting, **move(setting)}
    return setting


def candidates(order, cell):
    """For each ratio of layers, the fewest sectors that can meet the tolerance."""
    for ratio in (0.15, 0.22, 0.3, 0.4, 0.5, 0.62, 0.72):
        setting = {"order": order, "cell": cell, "ratio": ratio, "layers": int(np.log(tolerance) / np.log(ratio)) + 1}
        if job["study"] in ("tafel", "again", "transient"):
            setting["accuracy"] = tolerance / 10
        reach = round(tolerance**-0.22, 1)
        if job["study"] == "voltammogram":
            # The bath must hold the diffusion layer.
            reach = round(job["duration"] ** 0.5 * 1.5, 1)
            setting |= {"shapes": 2, "substeps": 2, "depth": 12}
        shells = int(np.log(reach) / (2.5 * tolerance ** (0.5 / order))) + 1
        counts = [n for n in (3, 4, 6, 8, 12, 16) if n <= 5 + 30 * ratio**2 and (n > 3 or cell == "triangle")]
        around = [{"sectors": n, "reach": reach, "shells": shells} for n in counts] if job["shape"] == "disk" else [{}]
        yield from itertools.islice(filter(passes, ({**setting, **each} for each in around)), 1)


orders = (2, 3, 4) if tolerance > 5e-4 else (3, 4, 5) if tolerance > 5e-6 else (4, 5, 6) if tolerance > 5e-8 else (5, 6, 8)
kinds = [(4, "triangle")] if sys.argv[1] == "scikit" else itertools.product(orders, ("triangle", "quadrilateral"))
found = [trimmed(setting) for kind in kinds for setting in itertools.islice(candidates(*kind), 2)]
print(json.dumps(min(found, key=seconds)))
