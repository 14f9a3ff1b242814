"""petsc_family.py FILE minres|bcgs: the method with Jacobi on A x = 1 to 1e-8, set-up included. Runs under mpirun too.

FILE is as for eigen_family.cpp.
"""
import json
import os
import subprocess
import sys
import time

import numpy as np

os.environ.setdefault("PETSC_DIR", subprocess.check_output(["pkg-config", "--variable=prefix", "PETSc"], text=True).strip())
sys.path.append(os.environ["PETSC_DIR"] + "/lib/python3/dist-packages")
from petsc4py import PETSc

with open(sys.argv[1], "rb") as f:
    n = int(np.fromfile(f, np.int32, 1)[0])
    starts = np.fromfile(f, np.int32, n + 1)
    indices, values = np.fromfile(f, np.int32, starts[n]), np.fromfile(f, np.float64, starts[n])

world = PETSc.COMM_WORLD
low, high = (n * rank // world.size for rank in (world.rank, world.rank + 1))
own = slice(starts[low], starts[high])
a = PETSc.Mat().createAIJ(((high - low, n),) * 2, csr=(starts[low:high + 1] - starts[low], indices[own], values[own]))
x, b = a.createVecs()
b.set(1)
ksp = PETSc.KSP().create()
ksp.setOperators(a), ksp.setType(sys.argv[2]), ksp.getPC().setType("jacobi")
ksp.setTolerances(rtol=1e-8, divtol=1e30, max_it=100000)
world.barrier()
start = time.perf_counter()
ksp.solve(b, x)
took = time.perf_counter() - start
residual = (b - a * x).norm() / b.norm()
if world.rank == 0:
    print(json.dumps({"iterations": ksp.getIterationNumber(), "seconds": took, "relativeResidual": residual}))
