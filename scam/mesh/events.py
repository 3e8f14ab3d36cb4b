"""Finds the first crack, yield, crushing, fracture and sliding in each part of a meshed wall."""

import numpy as np

from scam.arrays import Floats
from scam.engine import ENDS, KINDS, MeshEvent
from scam.walls.mesh_layout import MeshLayout

# The share of a member's length, at each face, that counts as that end.
_END = 1 / 3


class Events:
    """A zone is an end or the span of a member, or else the rest of a storey. Each has one event of a kind."""

    def __init__(self, layout: MeshLayout) -> None:
        self._layout, self._zones = layout, [("", "span")] * (len(layout.levels) + 1)
        self._zone_of = layout.levels.searchsorted(layout.centres[:, 1])
        # A crack at a face may open in the slice just beyond it. A member's own slices come last, so that they win.
        for beyond in (1, 0):
            for number, (name, (box, upright)) in enumerate(layout.members.items()):
                elements = np.concatenate(layout.slices(name, beyond))
                start, end = (box.y0, box.y1) if upright else (box.x0, box.x1)
                along = (layout.centres[elements, int(upright)] - start) / (end - start)
                ends = np.select([along < _END, along > 1 - _END], [0, 1], 2)
                self._zone_of[elements] = len(self._zones) + 3 * number + ends
        self._zones += [(name, end) for name in layout.members for end in ENDS]
        self._before: dict[str, Floats] = {}
        self._zone_of_bar = self._zone_of[layout.bar_element]
        # By kind, the ratio that each place must pass. It is infinite once its zone has had the event.
        self._thresholds: dict[str, Floats] = {}
        self._state = np.zeros(2)

    def found(
        self, step: int, state: Floats, of_elements: dict[str, Floats], of_bars: dict[str, Floats]
    ) -> list[MeshEvent]:
        """`state` is the base shear and the displacement. An event happens where its ratio passes 1."""
        layout, found = self._layout, []
        for kind, ratios in (of_elements | of_bars).items():
            zones = self._zone_of_bar if kind in of_bars else self._zone_of
            if kind not in self._before:
                self._before[kind], self._thresholds[kind] = np.zeros(len(ratios)), np.ones(len(ratios))
            new = (ratios > self._thresholds[kind]).nonzero()[0]
            before, self._before[kind] = self._before[kind], ratios
            if len(new):
                shares = ((1 - before[new]) / np.maximum(ratios[new] - before[new], 1e-12)).clip(0, 1)
                order = np.argsort(shares, kind="stable")
                for first in order[np.unique(zones[new[order]], return_index=True)[1]]:
                    place = new[first]
                    x, y = (layout.bars[place].mean(axis=0) if kind in of_bars else layout.centres[place]).tolist()
                    shear, moved = (self._state + shares[first] * (state - self._state) + 0.0).tolist()
                    name, end = self._zones[zones[place]]
                    event = MeshEvent(step, name, end, kind, shear, moved, x, y)
                    found.append((round(float(shares[first]), 6), KINDS.index(kind), int(zones[place]), event))
                self._thresholds[kind][np.isin(zones, zones[new], kind="table")] = np.inf
        self._state = state
        return [event for *_, event in sorted(found, key=lambda entry: entry[:3])]

    def at(self, element: int, step: int, kind: str) -> MeshEvent:
        """In this element, at the last state."""
        (shear, moved), (x, y) = self._state.tolist(), self._layout.centres[element].tolist()
        name, end = self._zones[self._zone_of[element]]
        return MeshEvent(step, name, end, kind, shear, moved, x, y)
