"""How far to push, and how to idealise the members."""

import math
from typing import Annotated, Any, Literal, Self, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import Discriminator, Field, Tag, model_validator

from scam.limits import MAX_ENTRIES, MAX_STEPS
from scam.model.deformation_limits import DeformationLimit
from scam.model.frame import Direction
from scam.model.protocols import Protocol, check_protocol, places_of, points_of, reach_of
from scam.model.shear_formulas import FormulaName
from scam.schema.record import Record
from scam.schema.values import Count, Flag, Name, NonNegative, Number, Positive, fault

DEFAULT_STEPS = 200


class StepRange(Record):
    """One range of steps of equal size.

    Parameters
    ----------
    size : length
        The size of each step. It is in radians if the control is a rotation.
    until : length
        The control displacement at which this range ends, as a positive number. Leave it out in the last range, which
        then runs to the end of the push.
    """

    size: Positive
    until: Positive | None = None


def _step_form(value: Any) -> str:
    return "ranges" if isinstance(value, list | tuple) else "size"


Step = Annotated[
    Annotated[Number, Tag("size")]
    | Annotated[tuple[StepRange, ...], Field(min_length=1, max_length=MAX_ENTRIES), Tag("ranges")],
    Discriminator(_step_form),
]


Pattern = Literal["uniform", "triangular", "mode"]


class WallPushover(Record):
    """The push of a wall. The control is the horizontal displacement of the top floor.

    Parameters
    ----------
    pattern
        The lateral force on each floor. It is proportional to the weight (`uniform`), to the weight times the height
        (`triangular`), or to the weight times the shape of the main mode (`mode`).
    drift
        The final displacement of the top floor divided by its level: 0.01 is 1%. A positive drift pushes to the right,
        and a negative drift to the left.
    step : length
        The size of a step, or a list of ranges. The default is 1/200 of the push. The solver adds smaller steps where
        the curve bends.
    collapse_at
        The run ends as `collapsed` when the load falls to this fraction of its peak.
    protocol
        Reversed cycles in place of `drift`: a list of the drifts at the turning points, the name of a table that holds
        them, or amplitudes with a count. Only the frame can follow them.
    """

    pattern: Pattern = "triangular"
    drift: Annotated[Number, Field(ge=-0.2, le=0.2)] | None = None
    step: Step | None = None
    collapse_at: Annotated[NonNegative, Field(lt=1)] = 0
    protocol: Protocol | None = None

    @property
    def reach(self) -> float:
        """The largest drift, with the sign of the first push."""
        return reach_of(points_of(self.protocol)) if self.protocol else self.drift or 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.drift is None) == (self.protocol is None):
            raise fault("give a `drift` or a `protocol`, and not both." if self.protocol else "is missing.", "drift")
        if self.protocol:
            check_protocol(self.protocol, self.step, counted=False)
            if abs(self.reach) > 0.2:
                raise fault(f"goes to {self.reach:g}, but a wall's protocol is in drifts: 1% is 0.01.", "protocol")
        elif abs(self.reach) < 1e-12:
            raise fault("must not be zero. A drift of 1% is 0.01.", "drift")
        return self


class Pushover(Record):
    """The push of a frame. The lateral loads are scaled so that one node follows a given displacement.

    Parameters
    ----------
    control
        The name of the node whose displacement is controlled.
    dof
        The direction in which that node is controlled.
    to : length
        The final displacement, measured from the state under gravity. Its sign gives the direction of the push. It is
        in radians if `dof` is `rotation`.
    pattern
        A lateral pattern in place of `loads.lateral`. The force on each node is proportional to its weight (`uniform`),
        to its weight times its height (`triangular`), or to its weight times the shape of the main mode (`mode`).
    step : length
        The size of a step, or a list of ranges. It is in radians if `dof` is `rotation`. The default is 1/200 of the
        push. The solver adds smaller steps where the curve bends.
    collapse_at
        The run ends as `collapsed` when the load falls to this fraction of its peak.
    protocol : length
        Reversed cycles in place of `to`: a list of the displacements at the turning points, the name of a table that
        holds them, or amplitudes with a count. The default `step` is then 1/40 of the largest displacement.
    """

    control: Name
    dof: Direction = "x"
    to: Number | None = None
    pattern: Pattern | None = None
    step: Step | None = None
    collapse_at: Annotated[NonNegative, Field(lt=1)] = 0
    protocol: Protocol | None = None

    @property
    def reach(self) -> float:
        """The largest displacement, with the sign of the first push."""
        return reach_of(points_of(self.protocol)) if self.protocol else self.to or 0

    def places(self) -> NDArray[np.float64]:
        """The displacement at the end of each step."""
        if self.protocol:
            return places_of(points_of(self.protocol), self.step if isinstance(self.step, float) else None)
        return math.copysign(1, self.reach) * self.targets()

    def ranges(self) -> list[tuple[float, float, float]]:
        """(start, end, size) of each range of steps, as distances."""
        total = abs(self.reach)
        if not isinstance(self.step, tuple):
            return [(0.0, total, abs(self.step or total / DEFAULT_STEPS))]
        ends = [min(part.until or total, total) for part in self.step]
        ranges = zip([0.0, *ends], ends, [part.size for part in self.step], strict=False)
        return [(start, end, size) for start, end, size in ranges if end > start]

    def targets(self) -> NDArray[np.float64]:
        """How far the control has travelled at the end of each step."""
        if self.protocol:
            return np.abs(np.diff(self.places(), prepend=0)).cumsum()
        return np.concatenate(
            [
                np.append(start + size * np.arange(1, math.ceil((end - start) / size - 1e-6)), end)
                for start, end, size in self.ranges()
            ]
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.to is None) == (self.protocol is None):
            raise fault("give `to` or a `protocol`, and not both." if self.protocol else "is missing.", "to")
        if self.protocol:
            check_protocol(self.protocol, self.step, counted=True)
            return self
        if abs(self.reach) < 1e-30:
            raise fault("must not be zero: give the displacement to push to.", "to")
        if isinstance(self.step, tuple):
            reached = 0.0
            for number, part in enumerate(self.step):
                if (part.until or math.inf) <= reached:
                    raise fault("each range needs an `until` beyond that of the one before.", "step", number)
                reached = part.until or math.inf
            if reached < abs(self.reach):
                raise fault(f"ends at {reached:g}, short of `to`: leave out the last `until`.", "step")
        elif self.step is not None and (self.step == 0 or self.step < 0 < self.reach):
            raise fault("must be above 0. The sign of `to` gives the direction.", "step")
        count = sum((end - start) / size for start, end, size in self.ranges())
        if count > MAX_STEPS:
            raise fault(f"gives {count:.3g} steps, and the limit is {MAX_STEPS:,}: make it larger.", "step")
        return self


class Integration(Record):
    """Gauss-Lobatto integration along every member, in place of plastic hinge lengths.

    Parameters
    ----------
    rule
        The integration rule.
    points
        The number of integration points in each member, including its two faces.
    """

    rule: Literal["lobatto"] = "lobatto"
    points: Annotated[Count, Field(ge=3, le=20)]


# The parts of the text listing, in the order of a deck's print flags.
Listing = Literal["general", "elements", "curves", "increments", "totals", "forces"]
LISTINGS: tuple[Listing, ...] = get_args(Listing)


HingeRule = Literal["paulay_priestley", "priestley_calvi_kowalsky", "half_depth"]


class Options(Record):
    """The effects that the analysis includes, and its numerical settings.

    Parameters
    ----------
    method
        The engine. `frame`, the default, uses line elements and rigid joints. `mesh` uses plane-stress elements, and
        needs a `wall`.
    mesh_size : length
        The size of the elements of the mesh. The default gives about 1,000 elements, and at least 6 across a pier.
    element
        The member formulation. `scam1991` is the element of Leiva and Klingner (1991). It needs a frame, and has no
        slip, sliding, shear failure or P-delta.
    scheme
        The solution scheme. `equilibrium` iterates in each step. `report` solves once in each step, as the 1991 program
        did, and needs `element: scam1991`.
    listing
        The parts of the 1991 text listing that `scam run` prints.
    response
        How a section with a shape is integrated. `table` uses exact integrals of the stress-strain curves. `fibre` sums
        layers, each with its own unloading history.
    layers
        The number of equal layers in each part of a section, for `response: fibre`.
    integration
        Gauss-Lobatto integration. By default, members have plastic hinge lengths instead.
    hinge_length
        The rule for the plastic hinge length of a member that does not give its own. `paulay_priestley` is 0.2 depth +
        0.044 height, `priestley_calvi_kowalsky` is 0.1 depth + 0.08 height, and `half_depth` is 0.5 depth. The height
        is the clear span. The length is at most half the clear span, or a sixth for a `table` section.
    slip
        Whether bars slip out of foundations and joints (strain penetration). It applies to sections with a shape. The
        default is true for a wall, and false for a frame.
    sliding
        Whether members can slide. It applies to sections with a shape. The default is true for a wall. In a frame, it
        is true only for plain masonry.
    shear_failure
        Whether members can fail in shear, or the name of the shear formula to use. `true` uses `tms402` for masonry,
        `unreinforced` for plain masonry and `asce43` for concrete. The default is true for a wall. In a frame, it is
        true only for plain masonry.
    p_delta
        Whether the analysis includes P-delta effects. The default is true for a wall, and false for a frame.
    max_iterations
        The greatest number of iterations in one attempt at a step.
    degradation
        Whether members lose strength at their deformation limits. Concrete then also loses its shear stiffness as it
        cracks, and in cycles bars buckle and break by fatigue. The default is true for a wall, and false for a frame.
    deformation_limit
        Another rule for those limits, or the limits themselves, for all members. It turns `degradation` on.
    large_displacements
        Whether members follow their own rotation, however large it is. This includes P-delta. It is for the frame only.
    """

    method: Literal["frame", "mesh"] | None = None
    mesh_size: Positive | None = None
    element: Literal["flexibility", "scam1991"] = "flexibility"
    scheme: Literal["equilibrium", "report"] = "equilibrium"
    listing: tuple[Listing, ...] = ()
    response: Literal["table", "fibre"] = "table"
    layers: Annotated[Count, Field(ge=2, le=2000)] = 64
    integration: Integration | None = None
    hinge_length: HingeRule = "paulay_priestley"
    slip: Flag | None = None
    sliding: Flag | None = None
    shear_failure: (
        Annotated[
            Annotated[Flag, Tag("flag")] | Annotated[FormulaName, Tag("formula")],
            Discriminator(lambda value: "formula" if isinstance(value, str) else "flag"),
        ]
        | None
    ) = None
    p_delta: Flag | None = None
    max_iterations: Annotated[Count, Field(ge=1, le=1_000_000)] = 5000
    degradation: Flag | None = None
    deformation_limit: DeformationLimit | None = None
    large_displacements: Flag | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.element == "scam1991":
            for key, asked in (
                ("response", self.response == "fibre"),
                ("integration", self.integration),
                ("p_delta", self.p_delta),
                ("large_displacements", self.large_displacements),
            ):
                if asked:
                    raise fault("does not apply to the 1991 element.", key)
        elif self.scheme == "report":
            raise fault("the report's scheme needs `element: scam1991`.", "scheme")
        return self
