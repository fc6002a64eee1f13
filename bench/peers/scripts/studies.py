"""The studies that FEniCSx and scikit-fem share, once either has assembled the matrices.

`assemble(job)` gives the stiffness, the electrode's mass matrix and the places of the nodes, or for a voltammogram
the bath's mass matrix. Lengths are in the cell's size, potentials in RT/F, and the conductivity and capacitance are 1.
A study returns the work to be timed.
"""

import json
import sys
import time

import numpy as np
from scipy.linalg import eigh, lapack

from condensed import condense, factorise, split
from graded import NARROW
from voltammogram import voltammogram


def primary(assemble, job):
    def work():
        stiffness, mass, _ = assemble(job)
        off = split(mass)[1]
        phi = np.ones(mass.shape[0])
        phi[off] = 0
        rows = stiffness[off]
        phi[off] = -factorise(rows[:, off]).solve(rows @ phi)
        return [1 / (phi @ (stiffness @ phi))], len(phi)

    return work


def interleaved(impedance):
    return np.asarray(impedance).view(float)


def modes(assemble, job):
    def work():
        stiffness, mass, _ = assemble(job)
        schur, surface, _ = condense(stiffness, mass)
        rates, shapes = eigh(schur, surface, check_finite=False)
        weights = (shapes.T @ surface.sum(1)) ** 2 * rates
        y = job["rate"] + 1j * np.array(job["omegas"])
        return interleaved(1 / (y * (weights / (rates + y[:, None])).sum(1))), mass.shape[0]

    return work


def frequencies(assemble, job):
    def work():
        from scipy.sparse.linalg import splu

        stiffness, mass, _ = assemble(job)
        stiffness, mass, load = stiffness.tocsc(), mass.tocsc(), mass @ np.ones(mass.shape[0])
        mass.data[abs(mass.data) < 1e-22] = 0
        mass.eliminate_zeros()
        impedance = []
        for omega in job["omegas"]:
            y = job["rate"] + 1j * omega
            factor = splu(stiffness + y * mass, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
            impedance.append(1 / (y * (load.sum() - load @ factor.solve(y * load))))
        return interleaved(impedance), len(load)

    return work


def butler_volmer(rate):
    return lambda eta: (2 * rate * np.sinh(eta / 2), rate * np.cosh(eta / 2))


def newton(schur, surface, law, job, x):
    """Solves for the potential at the electrode's nodes and, last in x, the metal's. The law is interpolated."""
    weights = surface.sum(0)
    rows = np.vstack([surface, weights])
    jacobian = np.empty((len(x), len(x)))
    for _ in range(50):
        current, slope = law(x[-1] - x[:-1])
        np.multiply(rows, slope, out=jacobian[:, :-1])
        jacobian[:, -1] = -rows @ slope
        jacobian[:-1, :-1] += schur
        residual = np.append(schur @ x[:-1], job["current"]) - rows @ current
        step = lapack.dgesv(jacobian, residual)[2]
        x -= step
        # Convergence is quadratic.
        if abs(step[-1] - step[:-1]).max() ** 2 < job["accuracy"]:
            return x
    raise RuntimeError("Newton's method did not converge.")


def tafel(assemble, job):
    """The walls hold too many nodes to gain by condensing, so Newton's method stays sparse, on one analysis."""

    def work():
        stiffness, mass, nodes = assemble(job)
        free = np.flatnonzero(nodes[:, 0] > 1e-9)
        weights = mass @ np.ones(len(nodes))
        stiffness, wall = stiffness[free][:, free].tocsc(), mass[free]
        surface = wall[:, free].tocsc()
        surface.data[abs(surface.data) < 1e-14] = 0
        surface.eliminate_zeros()
        columns = np.repeat(np.arange(len(free)), np.diff(surface.indptr))
        phi, metal, factor = np.zeros(len(nodes)), np.log(job["current"] / weights.sum()), None
        for _ in range(50):
            current = np.exp(metal - phi)
            # A symmetric form of the Jacobian, which differs from it by the discretisation error.
            root, slope = np.sqrt(current[free]), surface.copy()
            slope.data *= root[surface.indices] * root[columns]
            if factor is None:
                factor = factorise(stiffness + slope)
            else:
                factor.factorize(stiffness + slope)
            influx, total = wall @ current, weights @ current
            step, shift = factor.solve(np.array([stiffness @ phi[free] - influx, influx]).T).T
            rise = (job["current"] - total - influx @ step) / (total - influx @ shift)
            change = rise * shift - step
            phi[free] += change
            metal += rise
            if abs(rise - change).max() ** 2 < job["accuracy"]:
                return [metal, phi[np.argmin(abs(nodes - [1, NARROW]).sum(1))]], len(nodes)
        raise RuntimeError("Newton's method did not converge.")

    return work


def again(assemble, job):
    """Keeps the condensed operator and the last answer. The rate alternates between two values."""
    stiffness, mass, _ = assemble(job)
    schur, surface, on = condense(stiffness, mass)
    rates = job["rates"][::-1]
    x = np.append(np.zeros(len(on)), 2 * np.arcsinh(job["current"] / surface.sum() / 2 / rates[0]))

    def work():
        rates.reverse()
        return [newton(schur, surface, butler_volmer(rates[0]), job, x)[-1]], mass.shape[0]

    return work


def transient(assemble, job):
    """The overpotential at the electrode's nodes, by LSODA with the exact Jacobian."""

    def work():
        from scipy.integrate import odeint

        stiffness, mass, _ = assemble(job)
        schur, surface, on = condense(stiffness, mass)
        primary_current = schur.sum(1)
        conductance = primary_current.sum()
        spread = np.linalg.solve(surface, primary_current) / conductance
        operator = np.outer(spread, primary_current) - np.linalg.solve(surface, schur)
        rate, eta, potentials = job["rate"], np.zeros(len(on)), []
        for current in (job["current"], 0):
            source = current * spread
            states = odeint(
                lambda eta, _: operator @ eta + source - 2 * rate * np.sinh(eta / 2),
                eta,
                [0, *job["waits"], job["pulse"]] if current else [0, *job["waits"]],
                Dfun=lambda eta, _: operator - np.diag(rate * np.cosh(eta / 2)),
                rtol=job["accuracy"],
                atol=10 * job["accuracy"],
                mxstep=100_000,
            )
            eta = states[-1]
            potentials += list((current + states[: len(job["waits"]) + 1] @ primary_current) / conductance)
        return potentials, mass.shape[0]

    return work


STUDIES = {study.__name__: study for study in (primary, modes, frequencies, tafel, again, transient, voltammogram)}


def read_mesh(stem):
    return np.fromfile(stem + ".points").reshape(-1, 2), np.fromfile(stem + ".triangles", np.int32).reshape(-1, 3)


def serve(assemble, large):
    """Runs the job that is the program's argument. `large` holds the studies that start from a mesh file."""
    job = json.loads(sys.argv[1])
    if job["study"] in large:
        large[job["study"]](job["warmingMesh"], job)()
        work = large[job["study"]](job["mesh"], job)
    else:
        work = STUDIES[job["study"]](assemble, job)
    times = []
    for _ in range(job["runs"]):
        started = time.process_time()
        values, unknowns = work()
        times.append(1e3 * (time.process_time() - started))
    print(json.dumps({"times": times, "values": list(map(float, values)), "unknowns": int(unknowns)}))
