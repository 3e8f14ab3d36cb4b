"""Reads the state of a meshed wall into the rows of a result."""

from typing import Any

import numpy as np

from scam.arrays import Floats
from scam.engine import Block, Event, MeshEvent
from scam.mesh.cuts import Cuts
from scam.mesh.events import Events
from scam.mesh.pushing import Pusher
from scam.mesh.structure import Structure
from scam.mesh.weakening import Weakening
from scam.walls.mesh_layout import MeshLayout

# The rows that describe_group writes, in damage.h.
_FIELDS: dict[str, int | slice] = {
    "principal_strain": slice(0, 2),
    "principal_stress": slice(2, 4),
    "crack_width": 4,
    "crack_angle": 5,
    "crushing": 6,
    "slip": 7,
}
_RATIOS = {"cracking": 8, "crushing": 9, "sliding": 10}
# A drop in one step, as a share of the peak, that counts as a jump.
_JUMP = 0.1


class Recorder:
    def __init__(self, structure: Structure, layout: MeshLayout, cuts: Cuts, weakening: Weakening) -> None:
        self._structure, self._layout, self._weakening = structure, layout, weakening
        self._cuts, self._finder = cuts, Events(layout)
        self._rows: list[dict[str, Any]] = []
        self._events: list[Event] = []
        ties = np.reshape([(tie.length, tie.bar.area, tie.fracture_strain) for tie in structure.ties], (-1, 3))
        self._rod_lengths, self._rod_areas, breaking = ties[structure.rod_segments.line].T
        self._fracture_strains = np.append(structure.packed.bar_numbers[:, 3], breaking)
        self._shear, self._strain, self._worst = 0.0, np.zeros(len(layout.elements)), 0
        self._blank = self._read()[0] | dict.fromkeys(_curve(0, 0, 0), 0.0)
        self.steps, self.numbers_in_a_step = 0, sum(np.size(value) for value in self._blank.values())

    def record(self, pusher: Pusher) -> None:
        row, of_elements, of_bars = self._read()
        moved, shear = pusher.roof + 0.0, pusher.base_shear + 0.0
        # The forces that stand for P-delta are no part of the reaction.
        row["nodes/reaction"][0, 0] += pusher.p_delta_shear
        self._rows.append(row | _curve(moved, shear, pusher.residual))
        self._events += self._finder.found(self.steps, np.array([shear, moved]), of_elements, of_bars)
        for name, rule, limit in self._weakening.commit():
            x0, y0, x1, y1 = self._layout.members[name].box
            place = self.steps, name, "span", "deformation_limit", shear, moved, (x0 + x1) / 2, (y0 + y1) / 2
            self._events.append(MeshEvent(*place, rule=rule, limit=limit))
        strain = _strain_of(row)
        self._worst, self._strain = int((strain - self._strain).argmax()), strain
        if self.steps and abs(self._shear) - shear * np.sign(self._shear) > _JUMP * pusher.peak > 0:
            self._events.append(self._finder.at(self._worst, self.steps, "jump"))
        self._shear = shear
        self.steps += 1

    def collapse(self) -> MeshEvent:
        """It is placed where the wall has strained most since the last step, or in that step."""
        grown = _strain_of(self._read()[0]) - self._strain
        event = self._finder.at(int(grown.argmax()) if grown.any() else self._worst, max(self.steps - 1, 0), "collapse")
        self._events.append(event)
        return event

    def take(self) -> Block:
        rows, events, self._rows, self._events = self._rows, self._events, [], []
        histories = {
            path: np.array([row[path] for row in rows], np.asarray(blank).dtype).reshape(len(rows), *np.shape(blank))
            for path, blank in self._blank.items()
        }
        return Block(histories, events)

    def _read(self) -> tuple[dict[str, Any], dict[str, Floats], dict[str, Floats]]:
        """The row, and the ratios of the events of the elements and of the bars."""
        structure, layout = self._structure, self._layout
        fields, bars = np.empty((11, len(layout.elements)), np.float32), structure.mesh.bars
        structure.mesh.elements.describe(fields)
        moved, links, ties = structure.node_displacements, structure.mesh.links, structure.ties
        row: dict[str, Any] = self._cuts.histories(moved, links.forces[: len(ties)])
        row["nodes/displacement"][0] = structure.base_motion
        # What the weight on the held nodes presses straight onto the foundation.
        row["nodes/reaction"][0] += self._cuts.held_weight - self._cuts.on_base(self._weakening.nodal_forces)
        row["members/shear_force"] *= self._weakening.shares
        row["members/moment"] *= self._weakening.shares[:, None]
        rods = structure.rod_segments.line
        strain = np.concatenate([bars.strains, links.stretches[rods] / self._rod_lengths])
        stress = np.concatenate([bars.stresses, links.forces[rods] / self._rod_areas])
        row |= {f"mesh/{name}": fields[rows].T for name, rows in _FIELDS.items()}
        for name, values in (("displacement", moved), ("bar_strain", strain), ("bar_stress", stress)):
            row[f"mesh/{name}"] = values.astype(np.float32)
        yielding = np.concatenate([np.abs(bars.strains), strain[len(bars.strains) :]])
        of_bars = {"first_yield": yielding / layout.bar_yield_strain, "bar_fracture": strain / self._fracture_strains}
        of_elements = {kind: fields[number].astype(float) for kind, number in _RATIOS.items()}
        if (footing := structure.built.footing) and footing.lifts:
            rotation, (x, y) = structure.base_motion[2], layout.centres.T
            heel = np.arange(len(x)) == np.lexsort((y, -x * np.sign(rotation)))[0]
            of_elements["uplift"] = heel * abs(rotation) / footing.rotation_at_uplift(structure.built.whole_weight)
        return row, of_elements, of_bars


def _strain_of(row: dict[str, Any]) -> Floats:
    major, minor = row["mesh/principal_strain"].T
    return np.asarray(np.abs(major) + np.abs(minor))


def _curve(displacement: float, shear: float, residual: float) -> dict[str, float]:
    values = {"displacement": displacement, "base_shear": shear, "load_factor": shear, "residual": residual}
    return {f"curve/{name}": value for name, value in values.items()}
