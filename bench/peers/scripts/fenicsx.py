"""FEniCSx: Lagrange elements of any order, with forms compiled once. Large systems go to PETSc and BoomerAMG."""

from functools import cache

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

from graded import graded_mesh
from studies import read_mesh, serve

GEOMETRY = {cell: basix.ufl.element("Lagrange", cell, 1, shape=(2,)) for cell in ("triangle", "quadrilateral")}
COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]}


@cache
def compiled(shape, order, cell, storage=False):
    domain = ufl.Mesh(GEOMETRY[cell])
    element = basix.ufl.element("Lagrange", cell, order)
    space = ufl.FunctionSpace(domain, element)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    x, normal = ufl.SpatialCoordinate(domain), ufl.FacetNormal(domain)
    energy = ufl.inner(ufl.grad(u), ufl.grad(v))
    ds = ufl.ds(degree=2 * order + 1)
    dx = ufl.dx(degree=2 * order + 1) if cell == "quadrilateral" else ufl.dx
    if shape == "disk":
        sweep = 2 * np.pi * x[0]
        # A point source's Robin condition, which vanishes on the axis and on the plane.
        far = ufl.dot(x, normal) / ufl.dot(x, x)
        electrode = ufl.conditional(ufl.And(normal[1] < -0.99, x[0] < 1), sweep, 0)
        forms = sweep * energy * dx + sweep * far * u * v * ds, electrode * u * v * ds
        if storage:
            forms += (sweep * u * v * dx,)
    elif shape == "pore":
        electrode = ufl.conditional(ufl.And(x[1] > 1e-9, abs(x[0] - 0.5) < 0.5 - 1e-9), 1, 0)
        forms = energy * dx, electrode * u * v * ds
    else:
        forms = energy * dx, v * dx
    return element, [fem.compile_form(MPI.COMM_SELF, form, jit_options=COMPILER) for form in forms]


def create_mesh(points, cells, cell):
    return mesh.create_mesh(MPI.COMM_SELF, cells.astype(np.int64), GEOMETRY[cell], points)


def bind(form, space):
    return fem.create_form(form, [space] * len(form.ufl_form.arguments()), space.mesh, {}, {}, {})


def assemble(job):
    element, forms = compiled(job["shape"], job["order"], job["cell"], job["study"] == "voltammogram")
    space = fem.functionspace(create_mesh(*graded_mesh(job), job["cell"]), element)
    space.mesh.topology.create_connectivity(1, 2)
    stiffness, mass, *volume = (fem.assemble_matrix(bind(form, space)).to_scipy() for form in forms)
    if volume:
        return stiffness, mass, volume[0]
    return stiffness, mass, space.tabulate_dof_coordinates()[:, :2] if job["shape"] == "pore" else None


def poisson(stem, job):
    from dolfinx.fem import petsc
    from petsc4py import PETSc

    element, forms = compiled("square", job["order"], "triangle")
    domain = create_mesh(*read_mesh(stem), "triangle")
    domain.topology.create_connectivity(1, 2)

    def work():
        space = fem.functionspace(domain, element)
        rim = fem.locate_dofs_topological(space, 1, mesh.exterior_facet_indices(domain.topology))
        held = [fem.dirichletbc(0.0, rim, space)]
        matrix = petsc.assemble_matrix(bind(forms[0], space), bcs=held)
        matrix.assemble()
        load = petsc.assemble_vector(bind(forms[1], space))
        load.array[rim] = 0
        options = PETSc.Options()
        for name, value in job["boomeramg"].items():
            options["pc_hypre_boomeramg_" + name] = value
        solver = PETSc.KSP().create(MPI.COMM_SELF)
        solver.setOperators(matrix)
        solver.setType("cg")
        solver.setNormType(PETSc.KSP.NormType.NATURAL)
        solver.setTolerances(rtol=job["accuracy"])
        solver.getPC().setType("hypre")
        solver.setFromOptions()
        u = load.duplicate()
        solver.solve(load, u)
        return [load.dot(u)], load.size - len(rim)

    return work


if __name__ == "__main__":
    serve(assemble, {"poisson": poisson})
