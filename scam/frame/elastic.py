"""The uncracked frame: its flexibility, its modes, and the lateral patterns that follow from its weights."""

import math
from dataclasses import dataclass

import numpy as np

from scam._kernel.frame import Solver, read_frame
from scam.arrays import Floats
from scam.errors import ModelError, Problem
from scam.frame.packing import pack
from scam.model.frame import member_loads
from scam.model.model import Model

GRAVITY = 9.80665  # m / s2


class ElasticFrame:
    """With the initial stiffness of every section, and no P-delta."""

    def __init__(self, model: Model) -> None:
        self._packed = packed = pack(model)
        self._equations = packed.nodes.equations
        self._solver = Solver(read_frame(packed), 1)

    def displacements(self, forces: Floats) -> Floats:
        """(nodes, 3), under these forces in x at each node."""
        loads = np.bincount(self._equations[:, 0], forces, len(self._packed.pattern))
        return np.array(self._solver.elastic_response(loads.tolist()))[self._equations]

    def face_moments(self) -> Floats:
        """(members, 2), under the lateral pattern."""
        return np.reshape(self._solver.elastic_forces(self._packed.pattern.tolist()), (-1, 3))[:, 1:]

    def sway(self, forces: Floats) -> Floats:
        return self.displacements(forces)[:, 0]


def weights_of(model: Model) -> Floats:
    """By node: `loads.weights`, or else the downward gravity loads."""
    loads, found = model.loading[0], dict.fromkeys(model.nodes, 0.0)
    if loads.weights:
        found |= loads.weights
    else:
        found |= {name: -load.fy for name, load in loads.gravity.items()}
        for name, load in loads.distributed.items():
            ends = model.members[name].from_, model.members[name].to
            length = math.dist(model.nodes[ends[0]], model.nodes[ends[1]])
            for end in ends:
                found[end] -= load.wy * length / 2
        for name, point in member_loads(loads):
            share = point.at / model.spans[name].length
            found[model.members[name].from_] -= point.fy * (1 - share)
            found[model.members[name].to] -= point.fy * share
    held = [name in model.supports and model.supports[name].x == "fixed" for name in model.nodes]
    weights = np.where(held, 0, np.maximum(list(found.values()), 0))
    if not weights.any():
        raise ModelError([Problem(("loads",), "has no weight at any free node. Add gravity loads or `weights`.")])
    return weights


@dataclass(frozen=True)
class Modes:
    """The natural modes of the uncracked frame, with the longest period first.

    Attributes
    ----------
    periods
        The period of each mode, in seconds.
    shapes
        The mode shapes, as an array of shape (modes, nodes, 3). The nodes are in the order of the frame, and the last
        axis is x, y and rotation. The largest x displacement of each mode is +1.
    mass_shares
        The effective mass of each mode, as a fraction of the total mass.
    """

    periods: Floats
    shapes: Floats
    mass_shares: Floats


def modes(model: Model, count: int = 3) -> Modes:
    """Of the uncracked frame, with its weights as masses that move in x."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    frame, masses = ElasticFrame(model), weights_of(model) * model.unit_system.metres / GRAVITY
    heavy, roots = np.flatnonzero(masses), np.sqrt(masses)

    def flexed(vector: Floats) -> Floats:
        forces = np.zeros(len(masses))
        forces[heavy] = roots[heavy] * vector.ravel()
        return frame.displacements(forces)

    def product(vector: Floats) -> Floats:
        return np.asarray(roots[heavy] * flexed(vector)[heavy, 0])

    if len(heavy) <= max(40, count + 1):
        values, vectors = np.linalg.eigh([product(unit) for unit in np.eye(len(heavy))])
    else:
        start = roots[heavy] * (1 + np.sin(np.arange(len(heavy))) / 2)
        values, vectors = eigsh(LinearOperator((len(heavy),) * 2, product, dtype=float), count, v0=start)
    # Tied nodes share a mode, and leave an eigenvalue of zero.
    kept = [i for i in np.argsort(-values)[:count] if values[i] > 1e-12 * values.max()]
    shapes = np.array([flexed(vectors[:, i]) for i in kept])
    sways = shapes[:, :, 0]
    shapes = shapes / sways[range(len(kept)), np.abs(sways).argmax(axis=1)][:, None, None]
    shares = (sways @ masses) ** 2 / (sways**2 @ masses) / masses.sum()
    return Modes(2 * np.pi * np.sqrt(values[kept]), shapes, shares)


def with_pattern(model: Model) -> Model:
    """The model with `pushover.pattern` written out as lateral loads that sum to 1."""
    pattern = model.loading[1].pattern
    if pattern is None:
        return model
    forces = weights_of(model)
    if pattern == "triangular":
        base = min(model.nodes[name][1] for name in model.supports)
        forces = forces * [y - base for _, y in model.nodes.values()]
    elif pattern == "mode":
        found = modes(model)
        forces = forces * found.shapes[found.mass_shares.argmax(), :, 0]
    if not forces.sum():
        raise ModelError([Problem(("pushover", "pattern"), "gives no force: every weight is at the base.")])
    shares = (forces / forces.sum()).tolist()
    lateral = {name: {"fx": share} for name, share in zip(model.nodes, shares, strict=True) if share}
    return model.replace({"loads.lateral": lateral, "pushover.pattern": None})
