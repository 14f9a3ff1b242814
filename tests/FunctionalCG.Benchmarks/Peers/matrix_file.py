"""Reads Matrix Market files, far faster than the mmread of Debian's SciPy."""
import os
from pathlib import Path

import numpy as np
import scipy.sparse as sp


def numbers(path):
    """The size line, and the numbers after it."""
    with open(path) as f:
        line = f.readline()
        while line.startswith("%") or not line.strip():
            line = f.readline()
        return [int(word) for word in line.split()], np.fromstring(f.read(), sep=" ")


def read(path):
    """A symmetric matrix. A large one is kept beside its file in binary, since every peer reads it in a process of its own."""
    path = Path(path)
    binary = path.with_suffix(".npz")
    if binary.exists() and binary.stat().st_mtime >= path.stat().st_mtime:
        return sp.load_npz(binary)
    (n, _, _), t = numbers(path)
    a = sp.coo_matrix((t[2::3], (t[0::3].astype(int) - 1, t[1::3].astype(int) - 1)), shape=(n, n))
    a = (a + sp.tril(a, -1).T + sp.triu(a, 1).T).tocsr()
    if a.nnz > 1_000_000 and os.access(path.parent, os.W_OK):
        own = path.with_suffix(f".{os.getpid()}.npz")
        sp.save_npz(own, a, compressed=False)
        own.replace(binary)
    return a


def beside(path, suffix):
    """The array NAME + suffix beside a matrix, or None."""
    file = Path(path).with_name(Path(path).stem + suffix + ".mtx")
    if not file.exists():
        return None
    (rows, columns), values = numbers(file)
    return values.reshape(columns, rows).T


if __name__ == "__main__":
    import sys
    read(sys.argv[1])
