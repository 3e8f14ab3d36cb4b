"""Checks that every name is defined. It also reads data that has other faults, so that all show at once."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from scam.errors import KeyPath, Problem
from scam.model.materials import KentPark, Points, Strand
from scam.schema.record import Record
from scam.schema.values import as_name
from scam.wording import suggestion

# Where names are used, by where they are defined. * is every entry, and a last # every key.
_USES = {
    "materials": "sections.*.material sections.*.parts.*.material sections.*.bars.*.material "
    "sections.*.stirrups.material wall.material wall.floors.*.slab.material wall.vertical_bars.*.material "
    "wall.horizontal_bars.*.material wall.bars.*.material wall.regions.*.material",
    "nodes": "members.*.from members.*.to supports.# ties.*.* loads.gravity.# loads.lateral.# loads.weights.# "
    "loads.diaphragms.*.* shared_floors.*.*.# pushover.control",
    "sections": "members.*.section members.*.sections_at.*.section slender_wall.section "
    "wall_end.section building.section",
    "members": "loads.distributed.# loads.concentrated.#",
}
_USES["materials"] += "".join(f" walls.*.{p[5:]}" for p in _USES["materials"].split() if p.startswith("wall."))
_PLACES = {key: [tuple(place.split(".")) for place in places.split()] for key, places in _USES.items()}

Place = tuple[str, ...]


def _inside(value: Any, key: str) -> Any:
    if isinstance(value, Record):
        return value.__dict__.get("from_" if key == "from" else key)
    return value.get(key) if isinstance(value, Mapping) else None


def _found(data: Any, place: Place) -> list[tuple[KeyPath, Any]]:
    found: list[tuple[KeyPath, Any]] = [((), data)]
    for key in place:
        if key not in "*#":
            found = [((*path, key), inner) for path, value in found if (inner := _inside(value, key)) is not None]
            continue
        found = [
            ((*path, name), name if key == "#" else inner)
            for path, value in found
            for name, inner in (
                ((as_name(k), v) for k, v in value.items())
                if isinstance(value, Mapping)
                else enumerate(value if isinstance(value, list | tuple) else ())
            )
        ]
    return found


def _values(found: dict[Place, list[Any]], place: Place) -> list[Any]:
    """As `_found`, but with no paths, which only a fault needs. `found` has the places that are known so far."""
    if place not in found:
        outer, key = _values(found, place[:-1]), place[-1]
        if key in "*#":
            found[place] = [inner for value in outer for inner in _entries(value, key)]
        else:
            found[place] = [inner for value in outer if (inner := _inside(value, key)) is not None]
    return found[place]


def _entries(value: Any, key: str) -> Iterable[Any]:
    if isinstance(value, list | tuple):
        return range(len(value)) if key == "#" else value
    return () if not isinstance(value, Mapping) else value if key == "#" else value.values()


def unknown_names(data: Any) -> Iterator[Problem]:
    """`data` is a Model, or what was meant to be one."""
    found: dict[Place, list[Any]] = {(): [data]}
    for key, places in _PLACES.items():
        defined = _inside(data, key)
        # If the whole group is missing or malformed, that is the one fault to report.
        if not isinstance(defined, Mapping) or not (defined or key == "materials"):
            continue
        known = {str(as_name(name)): value for name, value in defined.items()}
        for place in places:
            if not (_values(found, place[:1]) and (values := _values(found, place))):
                continue
            for_bar = any("bars" in k or k == "stirrups" for k in place)
            if _are_known(values, known) and not (
                key == "materials" and any(any(_unsuitable(name, known[name], for_bar, ())) for name in set(values))
            ):
                continue
            for path, given in _found(data, place):
                if not isinstance(name := as_name(given), str):
                    continue
                if name not in known:
                    yield Problem(path, f"there is no {key[:-1]} '{name}'. {suggestion(name, known)}")
                elif key == "materials":
                    yield from _unsuitable(name, known[name], for_bar, path)


def _are_known(values: list[Any], known: Mapping[str, Any]) -> bool:
    return set(map(type, values)) == {str} and known.keys() >= set(values)


def _unsuitable(name: str, material: object, for_bar: bool, path: KeyPath) -> Iterator[Problem]:
    if for_bar and isinstance(material, KentPark):
        yield Problem(path, f"'{name}' is masonry or concrete. A bar needs steel or points.")
    if not for_bar and isinstance(material, Strand):
        yield Problem(path, f"'{name}' is strand, which can only be a bar.")
    if isinstance(material, Points):
        if for_bar and not any(stress > 0 for _, stress in material.points):
            yield Problem(path, f"'{name}' carries no tension. Tension is positive in its points.")
        if not for_bar and not any(stress < 0 for _, stress in material.points):
            yield Problem(path, f"'{name}' carries no compression. Compression is negative in its points.")
