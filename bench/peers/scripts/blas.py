"""Prints the kernel that OpenBLAS chose and the speed that it reaches."""

import ctypes
import json
import sys
import time
from pathlib import Path

import numpy as np

library = ctypes.CDLL(str(next(Path(sys.prefix, "lib").glob("libopenblas.*"))))
library.openblas_get_corename.restype = ctypes.c_char_p
a = np.random.rand(1000, 1000)


def seconds():
    started = time.process_time()
    a @ a
    return time.process_time() - started


print(json.dumps({"kernel": library.openblas_get_corename().decode(), "gflops": 2 / min(seconds() for _ in range(5))}))
