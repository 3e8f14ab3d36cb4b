"""Members that differ only in where they stand, so that what is found for one holds for all."""

from collections.abc import Hashable, Mapping
from operator import itemgetter

from scam.model.frame import Loads, Member
from scam.model.geometry import Span
from scam.model.runs import Runs

_ALL_BUT_NODES = itemgetter(*(key for key in Member.model_fields if key not in ("from_", "to")))


def first_alike(members: Mapping[str, Member], spans: Mapping[str, Span], runs: Runs, loads: Loads) -> dict[str, str]:
    """For each member, the first that has the same keys, span and loads. That may be itself."""
    # A piece of a longer member depends on the other pieces, and a pier's own weight on the floors around it.
    alone = {name for name, _ in runs.inner} | {name for name, load in loads.distributed.items() if load.is_own_weight}
    alone |= {name for name, member in members.items() if member.from_ == member.to}
    heights, uniform, points = runs.heights, loads.distributed, loads.concentrated or {}
    found, firsts = {}, dict[Hashable, str]()
    for name, member in members.items():
        kind = _ALL_BUT_NODES(member.__dict__), spans[name], heights[name], uniform.get(name), points.get(name)
        found[name] = name if name in alone else firsts.setdefault(kind, name)
    return found
