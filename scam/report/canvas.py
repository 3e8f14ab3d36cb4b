"""What all the plots share."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from scam.errors import ModelError
from scam.report.scene import DAMAGE
from scam.results.load import load_of
from scam.results.result import Result

P = ParamSpec("P")
T = TypeVar("T")
# A name with dollar signs is no formula, and text in an SVG can be searched and edited.
STYLE: Any = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
LINES: list[dict[str, Any]] = [
    {"color": colour, "linestyle": dashes}
    for colour, dashes in zip(
        ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00"),
        ("-", "--", "-.", ":", (0, (6, 2, 1, 2, 1, 2)), (0, (9, 3))),
        strict=True,
    )
]


def styled(function: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(function)
    def wrapped(*arguments: P.args, **keys: P.kwargs) -> T:
        with mpl.rc_context(STYLE):
            return function(*arguments, **keys)

    return wrapped


def axes(ax: Axes | None, size: tuple[float, float] = (7, 4.2)) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def damage_style(kind: str, size: float = 7) -> dict[str, Any]:
    marker, colour, _ = DAMAGE[kind]
    stroked = marker in "1."
    return {
        "marker": marker, "markersize": size * (1.4 if marker in "1*" else 1), "linestyle": "", "color": colour,
        "markeredgecolor": colour if stroked else "black", "markeredgewidth": 1.2 if marker == "1" else 0.5,
    }  # fmt: skip


def legend(ax: Axes, entries: dict[str, Any], kinds: Any = ()) -> None:
    """Beside the axes, where it hides nothing. `entries` maps a label to an artist."""
    entries = entries | {
        kind.replace("_", " "): Line2D([], [], **damage_style(kind)) for kind in DAMAGE if kind in kinds
    }
    if entries:
        made = ax.legend(
            list(entries.values()), ["-"] * len(entries), loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False
        )
        # matplotlib would drop a label that starts with an underscore.
        for text, label in zip(made.get_texts(), entries, strict=True):
            text.set_text(label)


def step_of(result: Result, step: int | None, default: int | None = -1) -> int:
    count = len(result.displacement)
    step = default if step is None else step
    if step is None or not -count <= step < count:
        raise ModelError(f"the result has steps 0 to {count - 1}." if count else "the result has no steps to draw.")
    return step % count


def state_of(result: Result, step: int) -> str:
    load = load_of(result)
    return (
        f"step {step}: {load.words(load.by_step[step])} at {result.displacement[step]:.4g} {result.model.control_unit}"
    )


def title(ax: Axes, *parts: str) -> None:
    ax.set_title("\n".join(part if len(part) < 70 else part[:67] + "..." for part in parts if part), fontsize=10)
