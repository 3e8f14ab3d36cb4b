"""What a push asks of each member: its chord rotation and its forces, by step, from either engine."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from scam.arrays import Floats
from scam.frame.degradation import Degradations
from scam.frame.sections.laws import SectionLaws
from scam.frame.span_loads import span_loads
from scam.model.geometry import transform_of
from scam.model.model import Model
from scam.model.runs import ENDS
from scam.results.result import Result


class Demands(NamedTuple):
    """By step. `shear` is a size, and `shear_span` is M / V. `clear` is the span of the member with all its pieces."""

    rotation: Floats
    compression: Floats
    shear: Floats
    moments: Floats
    curvature: Floats
    shear_span: Floats
    clear: float
    height: float


class MemberDemands:
    """`frame` has the members of the result. For a mesh it is the frame of the same wall."""

    def __init__(self, result: Result, frame: Model, laws: SectionLaws) -> None:
        self._result, self._frame, self._runs = result, frame, Degradations(frame, laws)
        self._places = {name: place for place, name in enumerate(result.member_names)}
        if mesh := result.mesh:
            from scam.mesh.cuts import end_rotations

            moved, by_motion = result.histories["mesh/displacement"], end_rotations(mesh)
            self._basic = np.array([by_motion.times(step.ravel()) for step in moved]).reshape(len(moved), -1, 2)
        else:
            nodes = {name: place for place, name in enumerate(frame.nodes)}
            ends = [(nodes[member.from_], nodes[member.to]) for member in frame.members.values()]
            moved = result.histories["nodes/displacement"][:, ends].reshape(-1, len(ends), 6)
            self._basic = np.einsum("smj,mij->smi", moved, [transform_of(span)[1:] for span in frame.spans.values()])

    def of(self, name: str) -> Demands:
        frame, histories, place = self._frame, self._result.histories, self._places[name]
        member, clear = frame.members[name], self._runs.heights[name]
        height, moments = max(clear, member.effective_height or 0), histories["members/moment"][:, place]
        middle = histories["members/shear_force"][:, place]
        shear = np.max([np.abs(middle + more) for *_, more in span_loads(frame, name).extremes], axis=0)
        spans = np.abs(moments).max(axis=1) / np.maximum(shear, 1e-9 * shear.max() + 1e-300)
        least = max(member.least_shear_span or 0, height / 2)
        return Demands(
            self._rotation(name, clear / height),
            -histories["members/axial_force"][:, place],
            shear,
            moments,
            np.abs(histories["members/curvature"][:, place]).max(axis=1),
            spans.clip(least, max(least, self._reach(name))),
            clear,
            height,
        )

    def _reach(self, name: str) -> float:
        """No moment falls to nothing further away than the top of the structure, or than a spandrel's span."""
        frame, span = self._frame, self._frame.spans[name]
        if abs(span.sin) <= 0.7:
            return frame.runs.heights[name]
        foot = frame.nodes[frame.members[name].from_][1] + span.arms[0][1] + min(span.length * span.sin, 0)
        return max(frame.runs.heights[name], self._top - foot)

    @cached_property
    def _top(self) -> float:
        return max(y for _, y in self._frame.nodes.values())

    def _rotation(self, name: str, share: float) -> Floats:
        """The sway of a short member counts against its effective height, so only its `share` does."""
        hinges, own = self._frame.members[name].hinges, self._basic[:, self._places[name]]
        faces = []
        for face, end in enumerate(ENDS):
            pieces = self._runs.pieces((name, end))
            if pieces and all(piece.name in self._places for piece in pieces):
                whole = sum(_with_sway(self._basic[:, self._places[p.name]], share) @ p[2:] for p in pieces)
                faces.append(np.asarray(whole))
            if end not in hinges:
                length = self._frame.spans[name].length / self._runs.heights[name]
                faces.append((own if hinges else _with_sway(own, share * length))[:, face])
        return np.asarray(np.abs(faces).max(axis=0))


def _with_sway(rotations: Floats, share: float) -> Floats:
    bent = rotations.mean(axis=1, keepdims=True)
    return np.asarray(bent + (rotations - bent) * share)
