"""scikit-fem: Lagrange elements up to order 4, its highest on triangles. Large systems go to PyAMG or CHOLMOD."""

import numpy as np
import skfem
from scipy.sparse import csr_array

from condensed import factorise
from graded import graded_mesh, on_electrode
from studies import read_mesh, serve


def energy(u, v, _):
    return u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1]


def element_of(job):
    return getattr(skfem, f"ElementTriP{job['order']}")()


def create_mesh(points, triangles):
    return skfem.MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))


def matrix_of(basis, weight, derivatives):
    """All pairs of shape functions in one product: a BilinearForm's loop over them is several times slower."""
    fields = [shape[0].grad if derivatives else np.asarray(shape[0])[None] for shape in basis.basis]
    table = np.array(fields).transpose(2, 0, 1, 3)
    count, size = table.shape[:2]
    weighted = (table * (weight * basis.dx)[:, None, None]).reshape(count, size, -1)
    blocks = weighted @ table.reshape(count, size, -1).transpose(0, 2, 1)
    nodes = basis.element_dofs.T
    places = np.repeat(nodes, size, 1).ravel(), np.tile(nodes, size).ravel()
    return csr_array((blocks.ravel(), places), (basis.N, basis.N))


def assemble(job):
    mesh, element, order = create_mesh(*graded_mesh(job)), element_of(job), job["order"]
    inside = skfem.Basis(mesh, element, intorder=2 * order - 1, disable_doflocs=job["shape"] == "disk")
    rim = skfem.FacetBasis(mesh, element, intorder=2 * order + 1, dofs=inside.dofs, disable_doflocs=True)
    x, y = np.asarray(rim.global_coordinates())
    electrode = on_electrode(job["shape"], x, y)
    if job["shape"] == "pore":
        return matrix_of(inside, 1, True), matrix_of(rim, electrode, False), inside.doflocs.T
    # A point source's Robin condition, which vanishes on the axis and on the plane.
    far = (x * rim.normals[0] + y * rim.normals[1]) / (x * x + y * y)
    sweep = 2 * np.pi * inside.global_coordinates()[0]
    stiffness = matrix_of(inside, sweep, True)
    volume = matrix_of(inside, sweep, False) if job["study"] == "voltammogram" else None
    return stiffness + matrix_of(rim, 2 * np.pi * x * far, False), matrix_of(rim, 2 * np.pi * x * electrode, False), volume


def poisson_system(mesh, job):
    basis = skfem.Basis(mesh, element_of(job), intorder=job["order"])
    free = basis.complement_dofs(basis.get_dofs())
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    return skfem.BilinearForm(energy).assemble(basis)[free][:, free], load[free]


def read_with_edges(stem):
    mesh = create_mesh(*read_mesh(stem))
    mesh.boundary_facets()
    return mesh


def poisson(stem, job):
    import pyamg

    mesh = read_with_edges(stem)

    def work():
        matrix, load = poisson_system(mesh, job)
        sweeps = {f"{when}smoother": ("gauss_seidel", {"sweep": way}) for when, way in (("pre", "forward"), ("post", "backward"))}
        strength = ("classical", {"theta": 0.25, "norm": "min"})
        cycle = pyamg.ruge_stuben_solver(matrix, strength, CF=("RS", {"second_pass": job["order"] > 1}), **sweeps).aspreconditioner()
        goal = job["accuracy"] * np.sqrt(load @ (cycle @ load))
        return [load @ pyamg.krylov.cg(matrix, load, tol=goal, criteria="rMr", M=cycle)[0]], len(load)

    return work


def cholesky(stem, job):
    matrix, load = poisson_system(read_with_edges(stem), job)
    matrix = matrix.tocsc()
    return lambda: ([load @ factorise(matrix).solve(load)], len(load))


if __name__ == "__main__":
    serve(assemble, {"poisson": poisson, "cholesky": cholesky})
