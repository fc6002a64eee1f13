"""Some cells of bench/hard for FEniCSx, in SI units, with the reductions that an expert would make.

    python hard_cells.py JOB

A cell takes a setting. It returns its unknowns, and each output with its scale, under its path in galvafem's result.
"""

import json
import sys
import time
from functools import cache

import numpy as np
import ufl
from ufl import dot, exp, grad

from tensor import Forms, System, graded, joined

FARADAY = 96485.33212
THERMAL = 8.314462618 * 298.15 / FARADAY


def between(value, low, high):
    return ufl.conditional(ufl.And(value > low, value < high), 1, 0)


# CO2 reduction in bicarbonate. The fields are four concentrations and, with migration, Fφ/RT. Electroneutrality gives K.

NAMES = ("CO2", "HCO3", "CO3", "OH", "K")
DIFFUSIVITY, CHARGE = (1.91e-9, 9.23e-10, 1.19e-9, 5.27e-9, 1.96e-9), (0, -1, -2, -1, 1)
STAGNANT, FLOWING = (34.2, 100, 0.0306, 6.6e-5), (34.2, 499, 0.76, 0.00033)
BUFFER_CURRENT = -50


@cache
def buffer_forms(order, migrates, flows):
    def weak(u, v, x, dx, ds):
        c = [u[0], u[1], u[2], u[3], u[1] + 2 * u[2] + u[3]]
        flux = [-D * (grad(ck) + z * ck * grad(u[4]) if migrates else grad(ck)) for ck, D, z in zip(c, DIFFUSIVITY, CHARGE)]
        first, second = 5.93 * c[0] * c[3] - 1.34e-4 * c[1], 1e5 * c[1] * c[3] - 2.15e4 * c[2]
        made = (-first, first - second, second, -first - second)
        bulk = -sum(dot(flux[k], grad(v[k])) + made[k] * v[k] for k in range(4))
        influx = (0.13958333333333334 if flows else 0.25) * v[0] - v[3]
        if migrates:
            bulk -= dot(sum(z * n for z, n in zip(CHARGE, flux)), grad(v[4]))
            influx += v[4]
        influx *= BUFFER_CURRENT / FARADAY
        if not flows:
            return bulk * dx - between(x[0], -1, 1e-5) * influx * ds, []
        speed, electrode = 1.91 * x[1], between(x[0], 1e-3, 4e-3) * between(x[1], -1, 1e-15)
        bulk += sum(speed * c[k].dx(0) * v[k] for k in range(4))
        # The flow brings the bulk concentrations in, as in Danckwerts' condition.
        inflow = between(x[0], -1, 1e-15) * speed * sum((c[k] - FLOWING[k]) * v[k] for k in range(4))
        return bulk * dx + (inflow - electrode * influx) * ds, [electrode * c[k] / 3e-3 * ds for k in (0, 3)]

    return Forms(2 if flows else 1, 5 if migrates else 4, order, weak)


def solve_buffer(system, bulk, far, probe, accuracy):
    fields = system.values.shape[1]
    system.values[:, :4] = bulk
    system.newton(np.repeat(far[:, None], fields, 1), accuracy, np.array([10, 10, 10, 0.05, 0.1])[:fields])
    potassium = np.array([0, 1, 2, 1])
    found, departure = system.at(*probe), system.values[:, :4] - bulk
    scales = abs(departure).max(0)
    outputs = {f"probes.s.concentration.{NAMES[k]}": (found[k], scales[k]) for k in range(4)}
    if fields == 5:
        outputs["probes.s.concentration.K"] = found[:4] @ potassium, abs(departure @ potassium).max()
        outputs["probes.s.potential"] = THERMAL * found[4], THERMAL * np.ptp(system.values[:, 4])
    return outputs


def buffer(order, first, cells, accuracy, even=1, migrates=False, **_):
    axis = joined(graded(0, 1e-4 / even, first, cells), np.linspace(0, 1e-4, even + 1))
    system = System(buffer_forms(order, migrates, False), axis)
    return system.values.size, solve_buffer(system, STAGNANT, system.on(0, 1e-4), [0], accuracy)


def buffer_migration(**setting):
    unknowns, outputs = buffer(**setting, migrates=True)
    # The Tafel law reads no concentration, so it only sets the potential of the metal.
    metal = outputs["probes.s.potential"][0] - 2 * THERMAL * np.log(-BUFFER_CURRENT / 1e-3)
    return unknowns, outputs | {"electrodes.cu.potential": (metal, -metal)}


def buffer_flow(order, first, cells, tip, along, accuracy, **_):
    stretches = ((1e-3, 0), (1e-3, 2e-3), (4e-3, 3e-3), (4e-3, 5e-3))
    xs = joined(*(graded(start, end, tip, along) for start, end in stretches))
    ys = joined(graded(0, 5e-5, first, cells), [1e-4, 1.6e-4, 2.5e-4, 4e-4], graded(1e-3, 4e-4, 2e-5, 3))
    system = System(buffer_forms(order, True, True), xs, ys)
    outputs = solve_buffer(system, FLOWING, system.on(1, 1e-3), [3e-3, 0], accuracy)
    for name, mean in zip(("CO2", "OH"), system.integrals()):
        outputs[f"electrodes.el.concentration.{name}"] = mean, outputs[f"probes.s.concentration.{name}"][1]
    return system.values.size, outputs


# Copper sulfate in a channel. The fields are the salt over its bulk, c, and the anion's electrochemical potential
# μ = ln c − 2Fφ/RT, which stays smooth where the salt runs out. Below `floor`, c conducts and reacts as if it were that.


@cache
def salt_forms(order, floor):
    cation, anion = 7.2e-10, 1.065e-9

    def weak(u, v, x, dx, ds):
        c, mu = u[0], u[1]
        positive = ufl.sqrt(c * c + floor**2)
        speed = 6 * x[1] * (1 - x[1] / 0.01)
        salt = 2 * cation * anion / (cation + anion) * dot(grad(c), grad(v[0])) + speed * c.dx(0) * v[0]
        charge = dot(2 * cation * grad(c) - (cation + anion) * positive * grad(mu), grad(v[1]))
        is_anode, electrode = between(x[1], 0.005, 1), between(x[0], 0.05, 0.07)
        anodic = exp(is_anode / THERMAL + mu / 2) / ufl.sqrt(positive)
        current = electrode * 30 * (anodic - c / anodic)
        influx = current / (2 * FARADAY * 10) * (anion / (cation + anion) * v[0] + v[1])
        return (salt + charge) * dx - influx * ds, [is_anode * current * ds, is_anode * electrode * 10 * c / 0.02 * ds]

    return Forms(2, 2, order, weak)


def salt_channel(order, first, cells, top, tip, before, along, trailing, after, floor, accuracy, **_):
    stretches = ((0.05, 0, before), (0.05, 0.06, along), (0.07, 0.06, trailing), (0.07, 0.12, after))
    xs = joined(*(graded(start, end, tip, count) for start, end, count in stretches))
    ys = joined(graded(0, 8e-4, first, cells), graded(0.01, 0.0092, 8e-4 * (first / 8e-4) ** (top / cells), top), [0.005])
    system = System(salt_forms(order, floor), xs, ys)
    # Lévêque's layer on the cathode, and the anode at rest, are near enough for Newton's method to need no continuation.
    x, y = system.nodes.T
    thickness = 1.2e-3 * np.cbrt(np.maximum(x - 0.05, 1e-30))
    system.values[:, 0] = np.where(x < 0.07 + 1e-12, np.tanh(y / thickness), 1)
    system.values[x < 0.05 - 1e-12, 0] = 1
    system.values[:, 1] = -2 / THERMAL
    fixed = np.zeros(system.values.shape, bool)
    fixed[:, 0] = system.on(0, 0)
    system.newton(fixed, accuracy, np.array([1, 2 / THERMAL]))
    current, mean = system.integrals()
    return system.values.size, {
        "electrodes.anode.current": (current, current),
        "electrodes.anode.concentration.Cu": (mean, 10 * abs(system.values[:, 0] - 1).max()),
    }


# Flow-through felts. The fields are φ, the matrix's potential and the reduced species. Both species of a couple
# diffuse alike, so their sum stays what it is in the feed.

FEED, SPEED, HEIGHT, FELT_CURRENT = 800, 5e-3, 0.1, 1000
# From, to, the conductivity, the diffusivity, the formal potential and k0.
HALF_CELL = ((0, 3e-3, 25, 3.9e-10, 1.0, 3e-6),)
BATTERY = ((0, 3e-3, 20, 2.4e-10, -0.26, 1e-6), (3.18e-3, 6.18e-3, 25, 3.9e-10, 1.0, 3e-6))


@cache
def felt_forms(order, felts):
    def weak(u, v, x, dx, ds):
        bulk, inlet = 0, 0
        for low, high, conductivity, diffusivity, formal, k0 in felts:
            inside = between(x[0], low, high) if len(felts) > 1 else 1
            anodic = exp(inside * (u[1] - u[0] - formal) / (2 * THERMAL))
            rate = 2e4 * k0 * (u[2] * anodic - (2 * FEED - u[2]) / anodic)
            conduction = conductivity * dot(grad(u[0]), grad(v[0])) + 300 * dot(grad(u[1]), grad(v[1]))
            transport = diffusivity * dot(grad(u[2]), grad(v[2])) + (SPEED * u[2].dx(1) + rate) * v[2]
            bulk += inside * (conduction + FARADAY * (rate * (v[1] - v[0]) + transport))
            inlet += inside * between(x[1], -1, 1e-15) * FARADAY * SPEED * (u[2] - FEED) * v[2]
        collector = between(x[0], felts[-1][1] - 1e-12, 1) * FELT_CURRENT * v[1]
        if len(felts) == 1:
            return bulk * dx - collector * ds, []
        return (bulk + between(x[0], 3e-3, 3.18e-3) * 8 * dot(grad(u[0]), grad(v[0]))) * dx + (inlet - collector) * ds, []

    return Forms(2, 3, order, weak)


def solve_felts(felts, probes, order, first, cells, tip, along, accuracy, closing=1, **_):
    xs = joined(*(graded(face, (low + high) / 2, first, cells) for low, high, *_ in felts for face in (low, high)))
    ys = joined(graded(0, HEIGHT, tip, along), graded(HEIGHT, HEIGHT / 2, tip, closing) if closing > 1 else [])
    system = System(felt_forms(order, felts), xs, ys)
    x, values = system.nodes[:, 0], system.values
    fixed, tied = np.zeros((2, *values.shape), bool)
    tied[:, 1] = system.on(0, felts[-1][1])
    # Every felt starts at rest.
    values[:, 2] = FEED
    if len(felts) == 1:
        values[:, 1] = felts[0][4]
        fixed[:, 0], fixed[:, 2] = system.on(0, 0), system.on(1, 0)
    else:
        values[:, 0] = -felts[0][4]
        values[x > 3.1e-3, 1] = felts[1][4] - felts[0][4]
        fixed[:, 1:] = ((x > 3e-3 + 1e-12) & (x < 3.18e-3 - 1e-12))[:, None]
        fixed[:, 1] |= system.on(0, 0)
    system.newton(fixed, accuracy, np.array([THERMAL, THERMAL, FEED]), np.array([0.1, 0.1, np.inf]), tied)
    voltage = values[tied][0]
    outputs = {"electrodes.pcc.potential": (voltage, voltage)}
    for (probe, species), (low, high, *_) in zip(probes.items(), felts):
        solution, matrix, reduced = system.at((low + high) / 2, HEIGHT)
        departure = abs(values[(x > low - 1e-12) & (x < high + 1e-12), 2] - FEED).max()
        outputs[f"probes.{probe}.potential"] = solution, voltage
        outputs[f"probes.{probe}.matrixPotential"] = matrix, voltage
        outputs[f"probes.{probe}.concentration.{species}"] = reduced, departure
    return values.size, outputs


CELLS = {
    "buffer": buffer,
    "buffer-migration": buffer_migration,
    "buffer-flow": buffer_flow,
    "salt-channel": salt_channel,
    "felt": lambda **setting: solve_felts(HALF_CELL, {"pout": "V4"}, **setting),
    "flow-battery": lambda **setting: solve_felts(BATTERY, {"nout": "V2", "pout": "V4"}, **setting),
}


def study(job):
    """The work to be timed, as in studies.py."""

    def work():
        unknowns, outputs = CELLS[job["hard"]](**job)
        return [outputs[path][0] for path in job["paths"]], unknowns

    return work


if __name__ == "__main__":
    job = json.loads(sys.argv[1])
    work, times = study(job), []
    for _ in range(job["runs"]):
        started = time.process_time()
        values, unknowns = work()
        times.append(1e3 * (time.process_time() - started))
    print(json.dumps({"times": times, "values": list(map(float, values)), "unknowns": int(unknowns)}))
