"""Reads exported files with meshio and SciPy, and prints what they hold as lines of `key number`.

Usage: read_back.py mesh FILE...   or   read_back.py system MATRIX LOAD [MATRIX LOAD]...
"""

import sys
from pathlib import Path

import meshio
import numpy as np
from scipy.io import mmread
from scipy.sparse.linalg import spsolve

# The nodes of the reference triangle, in the order that VTK and Gmsh document, times the degree.
NODES = {
    3: [(0, 0), (1, 0), (0, 1)],
    6: [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)],
    10: [(0, 0), (3, 0), (0, 3), (1, 0), (2, 0), (2, 1), (1, 2), (0, 2), (0, 1), (1, 1)],
}


def integrals(points: np.ndarray, cells: np.ndarray, u: np.ndarray) -> tuple[float, float]:
    """The area, and the integral of u, with both the map and u interpolated at each cell's nodes."""
    powers = np.array(NODES[cells.shape[1]])
    gauss, weights = np.polynomial.legendre.leggauss(6)
    s, t = (grid.ravel() for grid in np.meshgrid((gauss + 1) / 2, (gauss + 1) / 2))
    t, weights = t * (1 - s), np.outer(weights, weights).ravel() * (1 - s) / 4

    def monomials(s: np.ndarray, t: np.ndarray) -> np.ndarray:
        return s[:, None] ** powers[:, 0] * t[:, None] ** powers[:, 1]

    to_basis = np.linalg.inv(monomials(*(powers / powers.max()).T))
    # A complex step gives each derivative to round-off.
    step = 1e-30
    ds, dt = (monomials(*at).imag / step @ to_basis for at in [(s + step * 1j, t), (s, t + step * 1j)])
    x, y = points[cells, 0].T, points[cells, 1].T
    dx = weights[:, None] * ((ds @ x) * (dt @ y) - (dt @ x) * (ds @ y))
    return dx.sum(), (dx * (monomials(s, t) @ to_basis @ u[cells].T)).sum()


def physical_groups(path: str) -> list[tuple[int, int, str]]:
    """meshio keeps one group for each name, but a region and its edge share theirs."""
    section = Path(path).read_text().split("$PhysicalNames\n")[1].split("$EndPhysicalNames")[0]
    rows = (line.split(" ", 2) for line in section.splitlines()[1:])
    return [(int(dimension), int(tag), name[1:-1]) for dimension, tag, name in rows]


def describe_mesh(path: str) -> None:
    is_gmsh = path.endswith(".msh")
    mesh = meshio.read(path, "gmsh" if is_gmsh else "vtu")
    cells, u = mesh.cells[0].data, mesh.point_data.get("u", np.zeros(len(mesh.points)))
    # Gmsh repeats a triangle for each group that it is in.
    distinct = np.unique(cells, axis=0)
    area, integral = integrals(mesh.points, distinct, u)
    print(f"{path}:mesh.triangles {len(distinct)}\n{path}:mesh.area {area}")
    if "u" in mesh.point_data:
        print(f"{path}:u.integral {integral}")
    if not is_gmsh:
        for name, tags in mesh.field_data.items():
            own = cells[np.isin(mesh.cell_data["region"][0], tags)]
            print(f"{path}:area.{name} {integrals(mesh.points, own, u)[0]}")
        return
    of_cells, of_lines = mesh.cell_data["gmsh:physical"]
    for dimension, tag, name in physical_groups(path):
        if dimension == 1:
            ends = mesh.points[mesh.cells[1].data[of_lines == tag, :2]]
            print(f"{path}:length.{name} {np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()}")
        else:
            print(f"{path}:area.{name} {integrals(mesh.points, cells[of_cells == tag], u)[0]}")


def describe_system(matrix: str, load: str) -> None:
    u = spsolve(mmread(matrix, spmatrix=False).tocsc(), mmread(load, spmatrix=False))
    print(f"{matrix}:unknowns {len(u)}\n{matrix}:u.min {u.min()}\n{matrix}:u.max {u.max()}")


if __name__ == "__main__":
    kind, *paths = sys.argv[1:]
    if kind == "mesh":
        for path in paths:
            describe_mesh(path)
    else:
        for matrix, load in zip(paths[::2], paths[1::2], strict=True):
            describe_system(matrix, load)
