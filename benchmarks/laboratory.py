"""The six walls of Leiva and Klingner (1991): what was measured, and what scam predicts."""

import csv
from pathlib import Path

import numpy as np

import scam

ROOT = Path(__file__).parent.parent
# The members that were seen to hinge, or to yield in tension.
TYPE_2 = ["left_1", "right_1"]
MECHANISMS = {
    "1a_north": ["centre_pier_1", "extreme_pier_1", "column_1"],
    "1a_south": ["wall_base", "column_1"],
    "1b_north": ["wall_base", "column_1", "floor_lintel", "door_lintel"],
    "1b_south": ["wall_base", "column_1"],
    "2a": [*TYPE_2, "floor_slab", "roof_slab"],
    "2b": [*TYPE_2, "floor_slab", "roof_slab"],
    "2c": [*TYPE_2, "floor_lintel", "roof_lintel"],
    "2d": [*TYPE_2, "floor_lintel", "roof_lintel"],
}


def rows(name, source="leiva-klingner-1991"):
    with (ROOT / "data" / source / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def measured():
    return {row.pop("test"): {key: float(value or "nan") for key, value in row.items()} for row in rows("tests")}


def envelope(test):
    """(displacement, base shear) at each first peak: a point more than 3% beyond all before it."""
    points = [(float(row["displacement"]), float(row["base_shear"])) for row in rows("events") if row["test"] == test]
    end, kept = measured()[test], [(0, 0)]
    for point in [*points, (end["largest_displacement"], end["shear_there"])]:
        if point[0] > 1.03 * kept[-1][0]:
            kept.append(point)
    return np.array(kept[1:])


def predict(test, changes=None):
    return scam.pushover(scam.load(ROOT / "models" / f"specimen_{test}.yaml").replace(changes or {}))


def compare(test, result):
    """Ratios of predicted to measured, and the envelope's errors."""
    found, points = measured()[test], envelope(test)
    x, shear = np.abs(result.displacement), np.abs(result.base_shear)
    predicted = np.interp(points[:, 0], x, shear)
    yielded = {event.member for event in result.events if event.kind in ("first_yield", "strand_yield")}
    return {
        "peak": shear.max() / found["peak"],
        "errors": predicted / points[:, 1] - 1,
        "stiffness": predicted[0] / points[0, 1],
        "at_peak": abs(result.displacement_at_peak) / found["at_peak"],
        "end": shear[-1] / found["shear_there"],
        "unyielded": [name for name in MECHANISMS[test] if name not in yielded],
        "sheared": sorted({event.member for event in result.events if event.kind == "shear_failure"}),
    }
