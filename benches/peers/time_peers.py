"""Time a native finite element package on Δu = 1, unit square, u = 0, P1, n by n grid.

Each timing covers mesh, assembly, factorisation and solve, without start-up.
Usage: time_peers.py PEER N RUNS; prints JSON with the seconds of each run, min u and the BLAS kernels.
The caller limits it to one thread, with OMP_NUM_THREADS and OPENBLAS_NUM_THREADS.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import ngsolve as ng
import numpy as np
import skfem
from netgen.meshing import Mesh as NetgenMesh
from skfem.models import laplace, unit_load
from threadpoolctl import threadpool_info

Timing = tuple[float, float]


def freefem(n: int, solver: str) -> Timing:
    script = Path(__file__).with_name("poisson.edp")
    command = ["FreeFem++-nw", "-v", "0", str(script), str(n), solver]
    seconds, lowest = subprocess.check_output(command, text=True).split()[-2:]
    return float(seconds), float(lowest)


def grid(n: int) -> skfem.MeshTri:
    return skfem.MeshTri.init_tensor(*[np.linspace(0, 1, n + 1)] * 2)


def scikit_fem(n: int) -> Timing:
    start = time.perf_counter()
    basis = skfem.Basis(grid(n), skfem.ElementTriP1())
    system = skfem.condense(laplace.assemble(basis), -unit_load.assemble(basis), D=basis.get_dofs())
    u = skfem.solve(*system)
    return time.perf_counter() - start, float(u.min())


def ngsolve(n: int) -> Timing:
    source = grid(n)  # Built off the clock: NGSolve's own structured mesher is a Python loop.
    boundary = source.facets[:, source.boundary_facets()]
    start = time.perf_counter()
    raw = NetgenMesh(dim=2)
    raw.AddPoints(np.ascontiguousarray(np.c_[source.p.T, np.zeros(source.nvertices)]))
    for dim, cells in ((2, source.t), (1, boundary)):
        data = np.ascontiguousarray(cells.T, dtype=np.int32)
        raw.AddElements(dim=dim, index=raw.AddRegion("all", dim=dim), data=data, base=0)
    space = ng.H1(ng.Mesh(raw), order=1, dirichlet="all")
    trial, test = space.TnT()
    a = ng.BilinearForm(ng.grad(trial) * ng.grad(test) * ng.dx, symmetric=True).Assemble()
    load = ng.LinearForm(-test * ng.dx).Assemble()
    u = ng.GridFunction(space)
    u.vec.data = a.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    return time.perf_counter() - start, float(u.vec.FV().NumPy().min())


PEERS: dict[str, Callable[[int], Timing]] = {
    "FreeFEM": lambda n: freefem(n, "default"),
    "FreeFEM with CHOLMOD": lambda n: freefem(n, "cholmod"),
    "scikit-fem": scikit_fem,
    "NGSolve": ngsolve,
}

if __name__ == "__main__":
    peer, size, runs = sys.argv[1:]
    seconds, lowest = zip(*(PEERS[peer](int(size)) for _ in range(int(runs))), strict=True)
    kernels = sorted({pool["architecture"] for pool in threadpool_info() if "architecture" in pool})
    print(json.dumps({"seconds": seconds, "min": lowest[0], "kernels": kernels}))
