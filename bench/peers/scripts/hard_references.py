"""Prints test/reference/hard-cells.json. Each cell is solved on a fine grid, and again at a higher order on a finer one.

    python hard_references.py
"""

import json

from hard_cells import CELLS

LINE = {"order": 6, "first": 1e-9, "cells": 12, "even": 6}, {"order": 8, "first": 3e-10, "cells": 20, "even": 8}
FELTS = (
    {"order": 4, "first": 1e-5, "cells": 7, "tip": 1e-5, "along": 12, "closing": 7},
    {"order": 5, "first": 5e-6, "cells": 8, "tip": 5e-6, "along": 13, "closing": 8},
)
SETTINGS = {
    "buffer": LINE,
    "buffer-migration": LINE,
    "buffer-flow": (
        {"order": 4, "first": 1e-8, "cells": 9, "tip": 1e-7, "along": 8},
        {"order": 5, "first": 5e-9, "cells": 10, "tip": 5e-8, "along": 9},
    ),
    "salt-channel": (
        {"order": 5, "first": 1e-7, "cells": 13, "top": 8, "tip": 1e-7, "before": 10, "along": 7, "trailing": 7, "after": 10, "floor": 1e-7},
        {"order": 6, "first": 3e-8, "cells": 16, "top": 9, "tip": 3e-8, "before": 12, "along": 8, "trailing": 8, "after": 12, "floor": 3e-8},
    ),
    "felt": FELTS,
    "flow-battery": FELTS,
}


def reference(name):
    coarse, fine = (CELLS[name](**setting, accuracy=1e-12)[1] for setting in SETTINGS[name])
    return {
        path: {"value": float(f"{value:.8g}"), "scale": float(f"{scale:.4g}"), "change": float(f"{abs(value - coarse[path][0]):.0e}")}
        for path, (value, scale) in fine.items()
    }


print(json.dumps({name: reference(name) for name in SETTINGS}, indent=2))
