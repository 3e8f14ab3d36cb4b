"""The keys of a model that is written as a frame, and the geometry that follows from them."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from scam.errors import ModelError
from scam.limits import MAX_ENTRIES
from scam.model.alike import first_alike
from scam.model.basis import Basis
from scam.model.frame import Loads, Member, Support
from scam.model.geometry import Span, groups, span_of
from scam.model.rigidity import Rigidity, rigidity_of
from scam.model.runs import Runs, straight_runs
from scam.model.sections import Section
from scam.model.settings import Pushover, WallPushover
from scam.schema.values import Listed, Name, Named, Pair, Positive, ReadOnly


def _push_form(value: Any) -> str:
    walled = isinstance(value, WallPushover) or (isinstance(value, Mapping) and not {"control", "to"} & value.keys())
    return (
        "of a wall"
        if walled and (not isinstance(value, Mapping) or {"drift", "pattern", "protocol"} & value.keys())
        else "of a frame"
    )


class FrameKeys(Basis):
    """The keys of a model that is written as a frame.

    Parameters
    ----------
    sections
        The cross-sections, each under a name that you choose.
    nodes : length
        The coordinates `[x, y]` of each node, under its name. x is to the right, and y is up.
    supports
        The support of each supported node, under the name of that node.
    ties
        Lists of nodes that move together in x, such as the nodes of a rigid floor. A tie stops a cracked spandrel from
        growing longer, which can make it several times stronger.
    shared_floors
        The floors that several walls share, each as `{wall: {node: share}}`. In each wall, the mean x displacement of
        those nodes, weighted by their shares, follows the floor. Unlike a tie, that lets the nodes move apart.
    members
        The piers, spandrels and other members, each under a name that you choose.
    loads
        The gravity loads and the lateral load pattern of a frame.
    pushover
        How far to push, and in which steps. A frame needs `control` and `to`, and a wall needs `drift`. A `protocol`
        replaces `to` or `drift`.
    """

    sections: Named[Section] = ReadOnly()
    nodes: Named[Pair] = ReadOnly()
    supports: Named[Support] = ReadOnly()
    ties: Listed[Annotated[tuple[Name, ...], Field(min_length=2, max_length=MAX_ENTRIES)]] = ()
    shared_floors: Listed[Named[Named[Positive]]] | None = None
    members: Named[Member] = ReadOnly()
    loads: Loads | None = None
    pushover: (
        Annotated[
            Annotated[Pushover, Tag("of a frame")] | Annotated[WallPushover, Tag("of a wall")],
            Discriminator(_push_form),
        ]
        | None
    ) = None

    @property
    def loading(self) -> tuple[Loads, Pushover]:
        """What every analysis of the frame needs."""
        if isinstance(self.pushover, WallPushover):
            raise ModelError("this needs a frame: scam.frame_of(model) gives the wall's.")
        if not (self.loads and isinstance(self.pushover, Pushover)):
            raise ModelError("the model has only sections. Add nodes, supports, members, loads and pushover.")
        return self.loads, self.pushover

    @property
    def is_cyclic(self) -> bool:
        """Whether the push has a `protocol`."""
        return bool(self.pushover and self.pushover.protocol)

    @property
    def control_unit(self) -> str:
        return (
            "rad"
            if isinstance(self.pushover, Pushover) and self.pushover.dof == "rotation"
            else self.unit_system.length
        )

    @property
    def extent(self) -> float:
        """The size of the frame. Walls that share floors are only drawn side by side, so theirs is the height."""
        width, height = (max(values) - min(values) for values in zip(*self.nodes.values(), strict=True))
        return float(height if self.shared_floors and height else max(width, height))

    @cached_property
    def spans(self) -> dict[str, Span]:
        nodes = self.nodes
        return {name: span_of(member, nodes) for name, member in self.members.items()}

    @cached_property
    def rigidities(self) -> dict[str, Rigidity]:
        return {name: rigidity_of(s, self.materials, self.unit_system) for name, s in self.sections.items()}

    @cached_property
    def runs(self) -> Runs:
        return straight_runs(self.members, self.spans, self.supports)

    @cached_property
    def alike(self) -> dict[str, str]:
        """For each member, the first that differs from it only in where it stands."""
        return first_alike(self.members, self.spans, self.runs, self.loading[0]) if self.members else {}

    @cached_property
    def unlike(self) -> dict[str, Member]:
        """The first member of each kind."""
        return {name: self.members[name] for name in dict.fromkeys(self.alike.values())}

    @cached_property
    def floor_heights(self) -> list[float]:
        """Each y that has a support, a seismic weight or a lateral load, from the bottom up."""
        loads = self.loading[0]
        return sorted({self.nodes[name][1] for name in (*loads.lateral, *loads.weights, *self.supports)})

    @cached_property
    def tied_to(self) -> dict[str, str]:
        """For each tied node, one node that stands for its whole floor."""
        if not self.ties:
            return {}
        tied = list(dict.fromkeys(name for tie in self.ties for name in tie))
        floors = groups(tied, [link for tie in self.ties for link in pairwise(tie)])
        return {name: floor[0] for floor in floors for name in floor}
