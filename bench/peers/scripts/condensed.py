"""Factorising, and condensing onto the electrode."""

import warnings

import numpy as np
from sksparse.cholmod import CholmodWarning, cho_factor

# A graded mesh's matrix is badly scaled, which CHOLMOD takes for near singularity.
warnings.simplefilter("ignore", CholmodWarning)


def split(mass):
    on = mass.diagonal() > 1e-22
    return np.flatnonzero(on), np.flatnonzero(~on)


def factorise(matrix):
    return cho_factor(matrix.tocsc(), order="amd")


def condense(stiffness, mass):
    """The Schur complement and the mass on the electrode's nodes, both dense."""
    on, off = split(mass)
    rows = stiffness[on]
    coupling = rows[:, off]
    schur = rows[:, on].toarray() - coupling @ factorise(stiffness[off][:, off]).solve(coupling.T.toarray())
    return schur, mass[on][:, on].toarray(), on
