"""The frame's linear solver against LAPACK's dense one, and the unknowns that a long floor adds to it."""

import numpy as np
import pytest
from pytest import approx
from random_frames import random_frame

import scam
from scam._kernel.linalg.skyline import solve_skyline
from scam.frame import shared_floors
from scam.frame.analysis import Analysis


def ragged_matrix(size, seed):
    """Unsymmetric, with rows of any length, and two that reach the first column."""
    rng = np.random.default_rng(seed)
    firsts = np.arange(size) - rng.integers(0, 14, size)
    firsts[rng.integers(0, size, 2)] = 0
    lower = np.tril(np.arange(size) >= firsts[:, None])
    matrix = rng.normal(size=(size, size)) * (lower | lower.T)
    return matrix + np.diag(np.abs(matrix).sum(axis=1))


def solved(matrix, loads):
    rows, columns = matrix.nonzero()
    return solve_skyline(rows, columns, matrix[rows, columns], loads)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 8, 37, 122])
def test_solution_is_that_of_lapack(size):
    matrix, loads = ragged_matrix(size, size), np.cos(np.arange(size))
    assert solved(matrix, loads)[0] == approx(np.linalg.solve(matrix, loads), rel=1e-10, abs=1e-14)


@pytest.mark.parametrize("shift", [0.9, 1.1])
def test_pivots_tell_whether_it_is_positive_definite(shift):
    matrix = ragged_matrix(30, 0)
    matrix += matrix.T
    matrix -= shift * np.linalg.eigvalsh(matrix)[0] * np.eye(30)
    assert solved(matrix, np.ones(30))[1] == (shift < 1)


def last_prediction():
    """Of every unknown, over a small last step of a frame whose floors have 15 nodes."""
    data = random_frame(3, 2, 15, drift=0.004)
    data["loads"]["diaphragms"] = [[f"n{i}_{j}" for j in range(15)] for i in (1, 2)]
    reach = abs(data["pushover"]["to"])
    data["pushover"]["to"] *= 1 + 1e-3
    data["pushover"]["step"] = [{"size": reach / 20, "until": reach}, {"size": reach * 1e-3}]
    analysis = Analysis(scam.Model.from_dict(data))
    while not analysis.finished:
        analysis.advance()
    assert analysis.status()[0] == "reached"
    return analysis.solver.last_change()[0]


def test_long_floor_has_the_tangent_of_its_direct_coupling(monkeypatch):
    """test_member_keys.py checks that one against finite differences."""
    assert shared_floors.SHORT_FLOOR < 15
    long = last_prediction()
    monkeypatch.setattr(shared_floors, "SHORT_FLOOR", 15)
    assert long == approx(last_prediction(), rel=1e-4, abs=1e-4 * np.median(np.abs(long)))
