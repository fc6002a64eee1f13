"""A Nernstian couple at the disk, in units of its radius and of the oxidized form's diffusivity and bulk concentration.

Diffusion is linear, so one factorisation and a few Krylov vectors give the bath's admittance, for both species.
Convolution quadrature (Lubich 1988) turns that into weights in time, and only the surface concentration is unknown.
"""

import numpy as np
from scipy.linalg import eigh, solve_triangular, toeplitz

from condensed import condense, factorise, split

SHIFT, BDF_ORDER = 0.3, 4


def surface_shapes(stiffness, surface, count):
    """A constant, then the smoothest modes of the condensed operator."""
    schur, mass, _ = condense(stiffness, surface)
    shapes = eigh(mass, schur)[1][:, ::-1][:, :count]
    shapes /= abs(shapes).max(0)
    shapes[:, 0] = 1
    return shapes


def admittance_of(stiffness, surface, volume, count, depth):
    """The flux against each of `count` shapes of surface concentration, as a function of Laplace's variable."""
    on, off = split(surface)
    shifted = stiffness + SHIFT * volume
    inner = shifted[off][:, off]
    factor = factorise(inner)
    lift = np.zeros((volume.shape[0], count))
    lift[on] = surface_shapes(stiffness, surface, count) if count > 1 else 1
    lift[off] = -factor.solve((shifted @ lift)[off])
    basis = np.zeros((len(lift), count * depth), order="F")
    for k in range(count * depth):
        vector = np.zeros(len(lift))
        vector[off] = factor.solve((volume @ (lift[:, k] if k < count else basis[:, k - count]))[off])
        for _ in range(2):
            vector -= basis[:, :k] @ (vector @ basis[:, :k])
        basis[:, k] = vector / np.linalg.norm(vector)
    stored = volume @ lift
    lags, modes = eigh(basis.T @ (volume @ basis), basis.T @ (shifted @ basis), check_finite=False)
    coupling = modes.T @ (basis.T @ stored)
    residues = (coupling[:, :, None] * coupling[:, None]).reshape(len(lags), -1)
    steady, capacity = (lift.T @ (shifted @ lift)).ravel(), (lift.T @ stored).ravel()

    def admittance(s):
        z = s[:, None] - SHIFT
        return (steady + z * capacity - (z * z / (1 + z * lags)) @ residues).reshape(-1, count, count)

    return admittance


def weights_of(admittance, diffusivity, step, steps):
    """The flux now for a unit concentration 0, 1, 2… steps ago."""
    radius = 1e-9 ** (0.5 / steps)
    difference = 1 - radius * np.exp(-1j * np.pi * np.arange(steps + 1) / steps)
    s = sum(difference**k / k for k in range(1, BDF_ORDER + 1)) / step
    series = np.fft.irfft(diffusivity * admittance(s / diffusivity), axis=0)[:steps]
    return series / radius ** np.arange(steps)[:, None, None]


def currents_of(oxidized, reduced, ratios):
    """The fluxes cancel, and the oxidized form's surface concentration is `ratios` times the other's."""
    steps, count, _ = oxidized.shape
    supply = oxidized[:, :, 0].cumsum(0)
    if count == 1:
        first, second = (toeplitz(each.ravel(), np.zeros(steps)) for each in (oxidized, reduced))
        return -second @ solve_triangular(first * ratios + second, supply[:, 0], lower=True, check_finite=False)
    history = np.concatenate([oxidized, reduced], 2)[::-1].transpose(1, 0, 2).reshape(count, -1)
    past = np.zeros((steps, 2, count))
    for k, ratio in enumerate(ratios):
        owed = supply[k] - history[:, 2 * count * (steps - 1 - k) :] @ past[: k + 1].ravel()
        past[k] = np.outer([ratio, 1], np.linalg.solve(ratio * oxidized[0] + reduced[0], owed))
    return -sum(np.convolve(reduced[:, 0, k], past[:, 1, k])[:steps] for k in range(count))


def voltammogram(assemble, job):
    def work():
        stiffness, surface, volume = assemble(job)
        admittance = admittance_of(stiffness, surface, volume, job["shapes"], job["depth"])
        steps = job["samples"] * job["substeps"]
        weights = [weights_of(admittance, each, job["duration"] / steps, steps) for each in (1, job["diffusivity"])]
        potentials = job["start"] * (4 * abs(np.arange(1, steps + 1) / steps - 0.5) - 1)
        return currents_of(*weights, np.exp(potentials))[job["substeps"] - 1 :: job["substeps"]], volume.shape[0]

    return work
