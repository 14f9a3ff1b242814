"""petsc_heat.py SIDE STEPS KIND...: implicit Euler on the square, with STEPS steps at each of four dt. Runs under mpirun too.

KIND is cholmod, which factors and substitutes, or a preconditioner of CG to 1e-8 from the last u: jacobi, icc, gamg or hypre.
The new matrices are formed beforehand, and each keeps the first one's pattern, so PETSc reuses what it can.
"""
import json
import os
import subprocess
import sys
import time

import numpy as np
import scipy.sparse as sp

os.environ.setdefault("PETSC_DIR", subprocess.check_output(["pkg-config", "--variable=prefix", "PETSc"], text=True).strip())
sys.path.append(os.environ["PETSC_DIR"] + "/lib/python3/dist-packages")
from petsc4py import PETSc

side, steps, world = int(sys.argv[1]), int(sys.argv[2]), PETSc.COMM_WORLD
n, dts = side * side, [1e-4, 2e-4, 4e-4, 8e-4]
low, high = (n * rank // world.size for rank in (world.rank, world.rank + 1))
line = sp.diags([-1, 2, -1], [-1, 0, 1], (side, side)) * (side + 1) ** 2
matrices = [(sp.identity(n) + dt * sp.kronsum(line, line)).tocsr()[low:high].sorted_indices() for dt in dts]
index = np.arange(low, high)
source = 100.0 * ((index // side < side // 3) & (index % side < side // 2))


def simulate(kind):
    first = matrices[0]
    a = PETSc.Mat().createAIJ(((high - low, n),) * 2, csr=(first.indptr, first.indices, first.data))
    a.setOption(PETSc.Mat.Option.SPD, True)
    u, b = a.createVecs()
    f = b.duplicate()
    f.array[:] = source
    options = PETSc.Options()
    options["sub_pc_type"] = "icc"
    options["pc_gamg_reuse_interpolation"] = True
    options["pc_hypre_boomeramg_coarsen_type"] = "HMIS"
    options["pc_hypre_boomeramg_interp_type"] = "ext+i"
    options["pc_hypre_boomeramg_P_max"] = 4
    ksp = PETSc.KSP().create()
    ksp.setOperators(a)
    ksp.getPC().setType({"icc": "bjacobi", "cholmod": "cholesky"}.get(kind, kind))
    if kind == "cholmod":
        ksp.setType("preonly"), ksp.getPC().setFactorSolverType("cholmod")
    else:
        ksp.setType("cg"), ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        ksp.setTolerances(rtol=1e-8, max_it=100000), ksp.setInitialGuessNonzero(True)
    ksp.setFromOptions()
    setting_up = solving = 0
    for dt, rows in zip(dts, matrices):
        a.setValuesCSR(rows.indptr, rows.indices, rows.data), a.assemble()
        world.barrier()
        start = time.perf_counter()
        ksp.setUp(), ksp.setUpOnBlocks()
        ready = time.perf_counter()
        for _ in range(steps):
            b.waxpy(dt, f, u)
            ksp.solve(b, u)
        setting_up, solving = setting_up + ready - start, solving + time.perf_counter() - ready
    return {"peer": kind, "setUpSeconds": setting_up, "solveSeconds": solving, "norm": u.norm()}


for name in sys.argv[3:]:
    report = simulate(name)
    if world.rank == 0:
        print(json.dumps(report), flush=True)
