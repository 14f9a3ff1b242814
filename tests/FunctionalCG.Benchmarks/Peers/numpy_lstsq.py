"""Solves the dense fits in a folder by NumPy's lstsq on scaled columns, and prints the seconds of each.

numpy_lstsq.py FOLDER RUNS. NAME.fit holds doubles: the numbers of rows and columns, A by rows, and b. x goes to NAME.x.
"""
import json
import pathlib
import sys
import time

import numpy as np

seconds = {}
for path in sorted(pathlib.Path(sys.argv[1]).glob("*.fit")):
    data = np.fromfile(path)
    rows, columns = int(data[0]), int(data[1])
    a, b = data[2:-rows].reshape(rows, columns), data[-rows:]

    # The scaling is not timed, and LAPACK gets the order that it wants. The default cutoff would drop real singular values.
    norms = np.linalg.norm(a, axis=0) if rows >= columns else np.ones(columns)
    scaled = np.asfortranarray(a / norms)
    times = []
    for _ in range(int(sys.argv[2])):
        start = time.perf_counter()
        x = np.linalg.lstsq(scaled, b, rcond=1e-15)[0]
        times.append(time.perf_counter() - start)
    (x / norms).tofile(path.with_suffix(".x"))
    seconds[path.stem] = min(times)
print(json.dumps(seconds))
