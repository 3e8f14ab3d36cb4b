"""The layout of a result file. docs/results.md describes it for readers."""

from typing import NamedTuple

from scam.model.model import Model

FORMAT = "scam result"
FORMAT_VERSION = 1


class Quantity(NamedTuple):
    """`units` is filled in with the model's `force` and `length`, and the `control`'s unit."""

    dimensions: tuple[str, ...]
    units: str
    long_name: str


def units_of(quantity: Quantity, model: Model) -> str:
    system = model.unit_system
    return quantity.units.format(force=system.force, length=system.length, control=model.control_unit)


HISTORIES = {
    "curve/displacement": Quantity(("step",), "{control}", "control displacement from the gravity state"),
    "curve/base_shear": Quantity(("step",), "{force}", "base shear"),
    "curve/load_factor": Quantity(("step",), "1", "multiple of the lateral pattern"),
    "curve/residual": Quantity(("step",), "1", "largest unbalance over largest force"),
    "nodes/displacement": Quantity(("step", "node", "direction"), "{length}, {length}, rad", "displacement"),
    "nodes/reaction": Quantity(("step", "node", "direction"), "{force}, {force}, {force} {length}", "reaction"),
    "members/axial_force": Quantity(("step", "member"), "{force}", "axial force at mid-span, tension positive"),
    "members/shear_force": Quantity(("step", "member"), "{force}", "shear force at mid-span"),
    "members/moment": Quantity(("step", "member", "end"), "{force} {length}", "moment at the face"),
    "members/curvature": Quantity(("step", "member", "end"), "1/{length}", "curvature at the face"),
}

# Each is a field of Event, with its type.
EVENTS = {
    "step": (int, Quantity(("event",), "1", "first step at or after the event")),
    "member": (str, Quantity(("event",), "1", "member")),
    "end": (str, Quantity(("event",), "1", "place in the member: from, to or span")),
    "kind": (str, Quantity(("event",), "1", "kind of event")),
    "base_shear": (float, Quantity(("event",), "{force}", "base shear at the event")),
    "displacement": (float, Quantity(("event",), "{control}", "control displacement at the event")),
}
