"""Reads a wall's outline and openings from the closed polylines of a DXF drawing."""

from pathlib import Path
from typing import Any

import numpy as np

from scam.errors import ModelError, Problem
from scam.formats.text import read_bytes

# Metres in each of DXF's $INSUNITS.
_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0}


def _refusal(message: str) -> ModelError:
    return ModelError([Problem(("wall", "dxf"), message)])


def read_dxf(path: Path, metres: float, layer: str | None = None) -> dict[str, Any]:
    """The keys `outline` and `openings`, in a unit of this many metres. The largest loop is the outline."""
    try:
        from ezdxf.filemanagement import readfile
    except ImportError:
        raise _refusal("reading a DXF needs ezdxf: install scam's `dxf` extra.") from None
    try:
        read_bytes(path)
    except ModelError as error:
        raise _refusal(f"{path} {error}") from None
    try:
        drawing = readfile(path)
    except Exception as error:  # ezdxf passes on whatever a damaged file makes its parser raise.
        raise _refusal(f"{path} cannot be read as DXF: {error}") from None
    if drawing.units and drawing.units not in _METRES:
        raise _refusal(f"{path} is in units that are not inches, feet, mm, cm or m.")
    scale = _METRES.get(drawing.units, metres) / metres
    entities = [e for e in drawing.modelspace() if layer is None or e.dxf.layer.lower() == layer.lower()]
    # Any of these might be an opening, which must not go missing unseen.
    for entity in entities:
        if entity.dxftype() in ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "INSERT"):
            raise _refusal(
                f"{path} has a {entity.dxftype()} on layer '{entity.dxf.layer}', and only closed polylines are read. "
                "Join the lines, or name the wall's layer in `dxf_layer`."
            )
    loops = [_loop(entity, path) * scale for entity in entities if entity.dxftype() in ("LWPOLYLINE", "POLYLINE")]
    if not loops:
        raise _refusal(f"{path} has no closed polyline" + (f" on layer '{layer}'." if layer else "."))
    loops.sort(key=lambda loop: -np.ptp(loop, axis=0).prod())
    digits = 7 - int(np.ceil(np.log10(np.ptp(loops[0]) + 1e-30)))
    outline, *others = [(loop - loops[0].min(axis=0)).round(digits) for loop in loops]
    openings = []
    for loop in others:
        (x, y), (width, height) = loop.min(axis=0).tolist(), np.ptp(loop, axis=0).round(digits).tolist()
        area = abs(loop[:, 0] @ np.roll(loop[:, 1], 1) - loop[:, 1] @ np.roll(loop[:, 0], 1)) / 2
        if abs(area - width * height) > 1e-6 * area:
            raise _refusal(f"the opening at ({x:g}, {y:g}) in {path} is not an upright rectangle.")
        openings.append({"x": x, "y": y, "width": width, "height": height})
    return {"outline": outline.tolist(), "openings": sorted(openings, key=lambda o: (o["y"], o["x"]))}


def _loop(entity: Any, path: Path) -> np.ndarray:
    points = entity.vertices_in_wcs() if entity.dxftype() == "LWPOLYLINE" else entity.points_in_wcs()
    loop = np.array([(point.x, point.y) for point in points]).reshape(-1, 2)
    repeated = len(loop) > 1 and np.allclose(loop[0], loop[-1])
    if len(loop) < 4 or entity.has_arc or not (entity.is_closed or repeated):
        raise _refusal(f"a polyline on layer '{entity.dxf.layer}' of {path} is open or curved.")
    return loop[:-1] if repeated else loop
