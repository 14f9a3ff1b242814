"""pandas_leontief.py TABLE.csv: the multipliers of a table of coefficients, or of flows with a last row of total outputs."""
import json
import resource
import sys
import time

import numpy as np
import pandas as pd

start = time.perf_counter()
table = pd.read_csv(sys.argv[1], index_col=0).to_numpy()
n = table.shape[1]
c = table if len(table) == n else table[:n] / np.where(table[n] == 0, 1, table[n])
multipliers = np.linalg.solve(np.eye(n) - c.T, np.ones(n))
seconds, peak = time.perf_counter() - start, 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps({"seconds": seconds, "peakBytes": peak, "multipliers": multipliers.tolist()}))
