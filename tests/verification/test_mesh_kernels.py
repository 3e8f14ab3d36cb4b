"""The mesh's vectorised loops and its sparse algebra, against NumPy and SciPy."""

import numpy as np
import pytest
from meshed import STEEL, bars, opening, solid
from pytest import approx
from scipy import sparse
from scipy.optimize import brentq

import scam
from scam._kernel.linalg.cholesky import Cholesky
from scam._kernel.mesh import dissect
from scam.mesh.sparse import Sparse
from scam.mesh.structure import Structure

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")


def random_matrix(size, seed):
    """Positive definite, from cliques of five. Some of them have the held equation, `size`."""
    random = np.random.default_rng(seed)
    cliques = np.array([random.permutation(max(size + 1, 5))[:5].clip(max=size) for _ in range(size // 2 + 1)])
    dense = np.diag(random.uniform(0.01, 1, size + 1))
    for clique in cliques:
        root = random.normal(size=(5, 3))
        dense[np.ix_(clique, clique)] += root @ root.T
    return Cholesky(random.permutation(size + size // 3)[:size], [cliques]), dense


def factorised(matrix, dense):
    rows, columns = np.nonzero(np.tril(dense))
    return matrix.factorise_entries(rows, columns, dense[rows, columns])


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 17, 64, 301])
def test_cholesky_solves_as_numpy_does_in_any_order_and_with_gaps(size):
    matrix, dense = random_matrix(size, seed=size)
    loads = np.random.default_rng(0).normal(size=size)
    assert factorised(matrix, dense)
    assert matrix.solve(loads) == approx(np.linalg.solve(dense[:-1, :-1], loads), rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("pivot", [-1, 0, np.nan])
def test_cholesky_refuses_any_bad_pivot_and_then_recovers(pivot):
    matrix, dense = random_matrix(17, seed=1)
    for equation in range(17):
        spoiled = dense.copy()
        spoiled[equation, equation] = pivot
        assert not factorised(matrix, spoiled)
    assert factorised(matrix, dense)
    matrix.solve(np.full(17, np.nan))
    assert dense[:-1, :-1] @ matrix.solve(np.ones(17)) == approx(1)


def test_cholesky_refuses_a_shared_slot_and_an_entry_that_it_has_no_room_for():
    with pytest.raises(ValueError, match="one slot"):
        Cholesky([0, 1, 1], [])
    with pytest.raises(ValueError, match="within no clique"):
        Cholesky([0, 4], []).factorise_entries([1], [0], np.ones(1))


@pytest.mark.parametrize("shape", [(1, 1), (1, 40), (2, 2), (33, 2), (25, 31)])
def test_dissection_gives_each_equation_its_own_slot(shape):
    counts = np.random.default_rng(0).integers(0, 4, shape)
    slots = [first + k for first, count in zip(dissect(counts).flat, counts.flat, strict=True) for k in range(count)]
    assert len(set(slots)) == counts.sum()


def test_factor_of_a_square_wall_grows_as_n_log_n():
    """George (1973): 31 / 4 k^2 log2 k couplings of the nodes on a grid of k by k. A band has k^3."""
    for k in (32, 128):
        matrix = Structure(scam.Model.from_dict(solid(4, 4, 1, size=4 / k))).mesh.matrix
        assert matrix.numbers < 4 * 31 / 4 * k**2 * np.log2(k)


def test_sparse_products_are_those_of_scipy():
    random = np.random.default_rng(0)

    def both(height, width):
        rows = [(random.integers(0, width, count), random.normal(size=count)) for count in np.arange(height) % 7]
        columns, values = map(np.concatenate, zip(*rows, strict=True))
        starts = np.cumsum([0, *(len(row[0]) for row in rows)])
        return Sparse.of(rows, width), sparse.csr_array((values, columns, starts), shape=(height, width))

    (a, scipy_a), (b, scipy_b), x = both(15, 9), both(9, 15), random.normal(size=15)
    assert (a @ b).times(x) == approx(scipy_a @ scipy_b @ x)
    assert a.transposed().times(x) == approx(scipy_a.T @ x)
    assert (Sparse.of([], 15) @ a).times(x[:9]).shape == (0,)


def point_stress(material, x, y, shear):
    """By eigenvectors, with the caps of undamaged masonry."""
    strains, axes = np.linalg.eigh([[x, shear / 2], [shear / 2, y]])
    caps = np.where(strains > 0, material.tensile_strength, -material.compressive_strength)
    share = np.minimum(strains * material.modulus / (2 * caps), 1)
    return (axes * caps * share * (2 - share) @ axes.T)[[0, 1, 0], [0, 1, 1]]


def element_forces(material, size, joint, moved):
    """From the shape functions. Also whether its joint slides."""
    (width, height, thickness), across, up = size, np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
    matrices = np.zeros((4, 3, 8))
    for matrix, xi, eta in zip(matrices, across / 3**0.5, up / 3**0.5, strict=True):
        matrix[0, 0::2], matrix[1, 1::2] = across * (1 + up * eta) / (2 * width), up * (1 + across * xi) / (2 * height)
        matrix[2, 0::2], matrix[2, 1::2] = up / (2 * height), across / (2 * width)
    strains = matrices @ moved

    def stresses(share):
        return np.array([point_stress(material, x, y, share * shear) for x, y, shear in strains])

    def excess(share):
        return abs(stresses(share)[:, 2].mean()) - joint[0]

    slides = joint[2] > 0 and excess(1) > 0
    found = stresses(brentq(excess, 0, 1, xtol=1e-14) if slides else 1) + 1e-6 * material.modulus * strains * [1, 1, 2]
    return np.einsum("psk,ps->k", matrices, found) * width * height * thickness / 4, slides


def wall_forces(packed, u):
    forces, sliding = np.zeros(len(u)), 0
    for at, kind, size, joint in zip(packed.equations, packed.solid_of, packed.sizes, packed.joints, strict=True):
        nodal, slides = element_forces(packed.solids[kind], size, joint, u[at])
        np.add.at(forces, at, nodal)
        sliding += slides
    pulls = packed.spring_stiffness * np.diff(u[packed.spring_ends])[:, 0]
    np.add.at(forces, packed.spring_ends, np.outer(pulls, [-1, 1]))
    return np.append(forces[:-1], 0), sliding


def strained_wall(size):
    """Plain, in a random state. The elements over the opening have no joints, and the last group is not full."""
    structure = Structure(scam.Model.from_dict(solid(2.1, 1.7, 1, size=0.3, openings=[opening(0.6, 0.4, 0.5, 0.7)])))
    assert len(structure.grid.elements) % 8 and 0 < np.count_nonzero(structure.packed.joints[:, 2]) < 38
    structure.set_floor_springs(np.array([1e5]))
    u = structure.solver.displacements
    u[:-1] = np.random.default_rng(0).normal(size=len(u) - 1) * size
    return structure, u.copy()


@pytest.mark.parametrize(("size", "slides"), [(1e-7, False), (1e-4, True), (1e-3, True)])
def test_forces_of_elements_that_crack_crush_and_slide_are_those_of_a_plain_loop(size, slides):
    structure, u = strained_wall(size)
    forces, sliding = wall_forces(structure.packed, u)
    assert bool(sliding) == slides
    structure.solver.loads[:] = forces
    assert structure.solver.minimise(1e-7 * np.linalg.norm(forces), 0)


@pytest.mark.parametrize("size", [1e-6, 1e-4])
def test_tangent_is_the_derivative_of_those_forces(size):
    """To within the least tangent, which is 1e-5 of the modulus, so it is compared in forces."""
    structure, u = strained_wall(size)
    loads = np.append(np.random.default_rng(1).normal(size=len(u) - 1), 0)
    assert structure.solver.refresh()
    move = structure.solver.tangent_response(loads)
    step = 1e-6 * size / np.abs(move).max()
    ahead, behind = (wall_forces(structure.packed, u + sign * step * move)[0] for sign in (1, -1))
    assert (ahead - behind) / (2 * step) == approx(loads, abs=1e-4 * 1e7 * 0.2 * np.abs(move).max())


@pytest.mark.parametrize("hardening", [0, 0.02])
def test_bar_unloads_and_yields_again_as_bilinear_steel_does(hardening):
    data = solid(0.3, 0.3, 1, size=2, vertical_bars=bars(1e-4, x=0.1))
    data["materials"]["bar"]["hardening_ratio"], data["options"]["slip"] = hardening, False
    structure = Structure(scam.Model.from_dict(data))
    solver, top = structure.solver, structure.packed.node_equations[structure.grid.node_at[:, -1], 1]
    modulus, strength, stress, last = STEEL["modulus"], STEEL["yield_strength"], 0, 0
    for strain in np.interp(np.arange(161), [0, 20, 60, 110, 160], [0, 0.0015, 0.012, -0.004, 0.02]):
        solver.displacements[top] = 0.3 * strain
        solver.minimise(0, 0)
        solver.soften()
        middle, reach = hardening * modulus * strain, (1 - hardening) * strength
        stress, last = np.clip(stress + modulus * (strain - last), middle - reach, middle + reach), strain
        assert structure.mesh.bars.stresses == approx([stress], abs=1e-6 * strength)
