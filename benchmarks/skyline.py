"""The frame's linear solver against LAPACK's band solvers: python benchmarks/skyline.py

Each solves a matrix with the pattern of a frame's stiffness, numbered by floors. The time of the skyline includes
clearing and filling it. That of LAPACK includes a copy of its band.
"""

import timeit

import numpy as np
from scipy.linalg.lapack import dgbsv, dpbsv
from threadpoolctl import threadpool_limits

from scam._kernel.linalg.skyline import solve_skyline

SIZES = [(2, 2), (8, 5), (20, 10), (20, 26), (40, 40)]


def stiffness(storeys, piers):
    nodes = np.arange(storeys * piers).reshape(storeys, piers)
    pairs = [*zip(nodes[:-1].flat, nodes[1:].flat, strict=True)]
    pairs += zip(nodes[:, :-1].flat, nodes[:, 1:].flat, strict=True)
    rng, matrix = np.random.default_rng(0), np.eye(3 * nodes.size)
    for pair in pairs:
        at, transform = (3 * np.array(pair)[:, None] + np.arange(3)).ravel(), rng.normal(size=(3, 6))
        matrix[np.ix_(at, at)] += transform.T @ transform
    return matrix


def best(job, number):
    return min(timeit.repeat(job, number=number, repeat=7)) / number


def measure(storeys, piers):
    matrix = stiffness(storeys, piers)
    (rows, columns), loads = matrix.nonzero(), np.ones(len(matrix))
    values, width = matrix[rows, columns], int((rows - columns).max())
    general = np.zeros((3 * width + 1, len(matrix)), order="F")
    general[2 * width + rows - columns, columns] = values
    symmetric = np.asfortranarray(general[2 * width :])
    repeats = max(int(3e8 / (len(matrix) * (width + 20) ** 2)), 20)
    np.testing.assert_allclose(solve_skyline(rows, columns, values, loads)[0], dpbsv(symmetric, loads, lower=1)[1])
    ours = best(lambda: solve_skyline(rows, columns, values, loads, repeats), 1) / repeats
    by_lu = best(lambda: dgbsv(width, width, general, loads), repeats)
    by_cholesky = best(lambda: dpbsv(symmetric, loads, lower=1), repeats)
    print(f"{storeys:7} {piers:5} {len(matrix):9} {ours * 1e6:10.1f} {by_lu / ours:11.1f} {by_cholesky / ours:11.1f}")


if __name__ == "__main__":
    print("storeys piers equations skyline us dgbsv ratio dpbsv ratio")
    with threadpool_limits(1):
        for size in SIZES:
            measure(*size)
