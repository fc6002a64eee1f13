"""FEniCSx on graded intervals and tensor grids: several fields of one order, and Newton's method with a direct solver."""

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from scipy.linalg import lapack

COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]}
# Above this many unknowns, a sparse factorisation beats a banded one.
MOST_BANDED = 4000


def graded(start, end, first, count):
    """`count` cells whose distances from `start` grow geometrically from `first`."""
    distances = np.geomspace(abs(end - start), first, count)[::-1]
    return np.append(start, start + np.sign(end - start) * distances)


def joined(*pieces):
    points = np.sort(np.concatenate(pieces))
    return points[np.append(True, np.diff(points) > 1e-13 * np.ptp(points))]


def compiled(form):
    return fem.compile_form(MPI.COMM_SELF, form, jit_options=COMPILER)


class Forms:
    """`weak(u, v, x, dx, ds)` gives the residual and a list of integrals. They are compiled once, for any grid."""

    def __init__(self, dimension, fields, order, weak):
        cell = "interval" if dimension == 1 else "quadrilateral"
        self.geometry = basix.ufl.element("Lagrange", cell, 1, shape=(dimension,))
        self.element = basix.ufl.element("Lagrange", cell, order, shape=(fields,))
        domain = ufl.Mesh(self.geometry)
        space = ufl.FunctionSpace(domain, self.element)
        self.u = ufl.Coefficient(space)
        dx, ds = ufl.dx(domain, degree=2 * order + 1), ufl.ds(domain, degree=2 * order + 3)
        residual, integrals = weak(self.u, ufl.TestFunction(space), ufl.SpatialCoordinate(domain), dx, ds)
        self.forms = [compiled(form) for form in (residual, ufl.derivative(residual, self.u), *integrals)]


class System:
    """The forms on the grid with these axes. `values` has a row for each of the `nodes`, and a column for each field."""

    def __init__(self, forms, *axes):
        points = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, len(axes))
        k = np.arange(len(points)).reshape([len(axis) for axis in axes])
        corners = (k[:-1], k[1:]) if len(axes) == 1 else (k[:-1, :-1], k[1:, :-1], k[:-1, 1:], k[1:, 1:])
        domain = mesh.create_mesh(MPI.COMM_SELF, np.stack([c.ravel() for c in corners], 1), forms.geometry, points)
        domain.topology.create_connectivity(len(axes) - 1, len(axes))
        space = fem.functionspace(domain, forms.element)
        u = fem.Function(space)
        self.residual, self.jacobian, *self.integrands = (
            fem.create_form(form, [space] * len(form.ufl_form.arguments()), domain, {}, {forms.u: u}, {})
            for form in forms.forms
        )
        self.nodes = space.tabulate_dof_coordinates()[:, : len(axes)]
        self.values = u.x.array.reshape(len(self.nodes), -1)
        self.size = np.array([np.ptp(axis) for axis in axes])
        self.longest = int(np.argmax([len(axis) for axis in axes]))

    def on(self, axis, place):
        return abs(self.nodes[:, axis] - place) < 1e-12 * self.size[axis]

    def at(self, *point):
        (node,) = np.flatnonzero(np.all([self.on(axis, place) for axis, place in enumerate(point)], 0))
        return self.values[node]

    def integrals(self):
        return [fem.assemble_scalar(form) for form in self.integrands]

    def newton(self, fixed, accuracy, scales, limits=np.inf, tied=None):
        """Keeps the `fixed` values, and moves the `tied` ones as one. No step changes a field by more than its limit."""
        # Numbering along the axis with the most cells makes the band narrow.
        order = np.lexsort(np.roll(np.round(self.nodes / self.size, 13).T, 1 - self.longest, 0))
        free = ~fixed if tied is None else ~fixed & ~tied
        index = np.full(fixed.shape, -1)
        index[order] = np.where(free[order], np.cumsum(free[order]).reshape(fixed.shape) - 1, -1)
        count = free.sum()
        if tied is not None:
            index[tied] = count
        index = index.ravel()
        moving = index >= 0
        matrix = fem.create_matrix(self.jacobian)
        solve = (banded if count <= MOST_BANDED else sparse)(*entries(matrix, index), count)
        for _ in range(60):
            matrix.data[:] = 0
            fem.assemble_matrix(matrix, self.jacobian)
            residual = np.bincount(index[moving], fem.assemble_vector(self.residual).array[moving])
            step = np.append(solve(matrix.data, residual), 0)[index].reshape(fixed.shape)
            largest = abs(step).max(0)
            self.values -= step / max(1, (largest / limits).max())
            # Convergence is quadratic.
            if (largest / scales).max() ** 2 < accuracy:
                return
        raise RuntimeError("Newton's method did not converge.")


def entries(matrix, index):
    """The row and the column of each stored entry among the unknowns that move, or -1."""
    size = matrix.block_size[0]
    within = np.zeros((size, size), int) + np.arange(size)
    rows = np.repeat(np.arange(len(matrix.indptr) - 1), np.diff(matrix.indptr))
    return index[(size * rows[:, None, None] + within.T).ravel()], index[(size * matrix.indices[:, None, None] + within).ravel()]


def banded(rows, columns, count):
    """LAPACK's banded LU. An unknown beyond `count` borders the band."""
    inner = np.flatnonzero((np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < count))
    width = abs(rows[inner] - columns[inner]).max()
    places = columns[inner] * (3 * width + 1) + 2 * width + rows[inner] - columns[inner]
    right, below = np.flatnonzero((columns == count) & (rows >= 0)), np.flatnonzero((rows == count) & (columns >= 0))

    def solve(data, residual):
        band = np.zeros((count, 3 * width + 1))
        band.ravel()[places] = data[inner]
        if len(residual) == count:
            return lapack.dgbsv(width, width, band.T, residual, overwrite_ab=True)[2]
        column, row = np.bincount(rows[right], data[right]), np.bincount(columns[below], data[below])
        step, shift = lapack.dgbsv(width, width, band.T, np.array([residual, column]).T[:-1], overwrite_ab=True)[2].T
        last = (residual[-1] - row[:-1] @ step) / (row[-1] - row[:-1] @ shift)
        return np.append(step - last * shift, last)

    return solve


def sparse(rows, columns, _):
    """SuperLU, with pivots on the diagonal."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    kept = np.flatnonzero(np.minimum(rows, columns) >= 0)
    places = rows[kept], columns[kept]
    options = {"SymmetricMode": True}
    return lambda data, residual: splu(csc_array((data[kept], places)), "MMD_AT_PLUS_A", 0, options=options).solve(residual)
