"""scipy_algebra.py sum|product|assemble SIZE FILE...: times the operation on square matrices, given as files of raw triplets."""
import json
import sys
import time

import numpy as np
import scipy.sparse as sp

RUNS = 3


def read(path):
    t = np.fromfile(path, dtype=[("row", "<i4"), ("column", "<i4"), ("value", "<f8")])
    rows, columns, values = (np.ascontiguousarray(t[name]) for name in t.dtype.names)
    return sp.coo_matrix((values, (rows, columns)), shape=(size, size))


task, size, operands = sys.argv[1], int(sys.argv[2]), sys.argv[3:]
a, b = (read(path).tocsr() for path in operands) if task != "assemble" else (read(operands[0]), None)
operation = {"sum": lambda: a + b, "product": lambda: a @ b, "assemble": a.tocsr}[task]
seconds = []
for _ in range(RUNS):
    start = time.perf_counter()
    result = operation()
    seconds.append(time.perf_counter() - start)
print(json.dumps({"seconds": min(seconds), "norm": np.linalg.norm(result @ np.sin(np.arange(size)))}))
