"""Single walls from two outside databases, as models. The rules are in docs/validation.md."""

import csv
import math

import numpy as np

import scam

ALL_ON = {"slip": True, "sliding": True, "shear_failure": True, "p_delta": True}
# The rows that the masonry database's README calls usable as cantilevers.
USABLE = [*range(22, 44), *range(75, 83), *range(97, 126), *range(146, 151)]


def read(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def steel(strength, ultimate=0):
    """Where it was not measured, the ultimate strength is 1.3 fy."""
    return {
        "type": "steel",
        "yield_strength": strength,
        "hardening_strain": max(0.008, strength / 200_000),
        "ultimate_strength": ultimate if ultimate > strength else 1.3 * strength,
        "ultimate_strain": 0.12,
        "fracture_strain": 0.072,
    }


def wall(materials, section, height, load, options, *, fixed_top=False):
    return {
        "units": "N-mm",
        "materials": materials,
        "sections": {"wall": section},
        "nodes": {"base": [0, 0], "top": [0, height]},
        "supports": {"base": "fixed"} | ({"top": ["rotation"]} if fixed_top else {}),
        "members": {"wall": {"from": "base", "to": "top", "section": "wall"}},
        "loads": {"gravity": {"top": {"fy": -load}}, "lateral": {"top": {"fx": 1}}},
        "pushover": {"control": "top", "to": 0.03 * height, "collapse_at": 0.5},
        "options": ALL_ON | options,
    }


def concrete_wall(row, options):
    def number(key):
        return float(row[key] or 0)

    width, depth, end = number("tw_mm"), number("lw_mm"), min(number("be_length_mm"), number("lw_mm") / 2.2)
    materials = {"concrete": {"type": "concrete", "strength": number("fc_MPa")}}
    parts, bars = [{"material": "concrete", "depth": depth, "width": width}], []
    for group in ("be_bar1", "be_bar2"):
        diameter, count = number(f"{group}_dia_mm"), number(f"{group}_n")
        if diameter and count and number(f"{group}_fy_MPa"):
            materials[group] = steel(number(f"{group}_fy_MPa"), number(f"{group}_fu_MPa"))
            area = count * math.pi * diameter**2 / 8
            places = [side * (depth / 2 - share * end) for side in (-1, 1) for share in (0.25, 0.75)]
            bars += [{"at": at, "area": area, "material": group, "diameter": diameter} for at in places]
    if number("web_v_rho_pct") and number("web_v_fy_MPa"):
        materials["web"] = steel(number("web_v_fy_MPa"), number("web_v_fu_MPa"))
        web = depth - 2 * end
        bar = {"area": number("web_v_rho_pct") / 100 * width * web / 8, "material": "web"}
        bars += [bar | {"at": at, "diameter": number("web_v_dia_mm") or None} for at in web * (np.arange(8) - 3.5) / 8]
    if end and 0 < number("hoop_s_mm") < 2 * width and number("hoop_rho_pct") and number("hoop_fy_MPa"):
        core = 0.75 * width
        hoops = {"ratio": min(number("hoop_rho_pct") / 100, 0.1), "yield_strength": number("hoop_fy_MPa")}
        materials["core"] = materials["concrete"] | {
            "confinement": hoops | {"spacing": number("hoop_s_mm"), "core_width": core}
        }
        parts = [{"material": "concrete", "depth": depth - 2 * end, "width": width}]
        for at in ((depth - end) / 2, (end - depth) / 2):
            parts += [
                {"material": m, "at": at, "depth": end, "width": w}
                for m, w in (("core", core), ("concrete", width - core))
            ]
    section = {"type": "composite", "parts": parts, "bars": bars}
    if number("web_h_rho_pct") and number("web_h_fy_MPa"):
        materials["across"] = steel(number("web_h_fy_MPa"))
        section["stirrups"] = {"area": number("web_h_rho_pct") * width, "spacing": 100, "material": "across"}
    double = row["model"] == "double_curvature"
    height = number("shear_span_ratio") * depth * (2 if double else 1)
    return wall(materials, section, height, 1000 * number("P_kN"), options, fixed_top=double)


def masonry_wall(row, options):
    """Stress does not depend on size, so the wall is 2 m long. Its bars are evenly spread, with fy = 450 MPa."""
    depth, strength = 2000, float(row["fm_MPa"])
    height = depth * float(row["aspect_ratio"])
    width = height / float(row["slenderness"])
    area = float(row["rho_v_pct"]) / 100 * width * depth / 5
    section = {"type": "rectangle", "material": "block", "depth": depth, "width": width}
    section["bars"] = [{"at": at, "area": area, "material": "bar"} for at in (-900, -450, 0, 450, 900)]
    if float(row["rho_h_pct"]):
        section["stirrups"] = {"area": float(row["rho_h_pct"]) * width, "spacing": 100, "material": "bar"}
    materials = {"block": {"type": "masonry", "strength": strength}, "bar": steel(450)}
    load = float(row["axial_ratio_pct"]) / 100 * strength * width * depth
    return wall(materials, section, height, load, options), float(row["shear_demand"]) * width * depth * math.sqrt(
        strength
    )


def outcome(data):
    """The peak, and whether shear set it: the wall failed in shear or slid before the load fell from its peak."""
    result = scam.pushover(scam.Model.from_dict(data))
    limit = 1.05 * result.displacement_at_peak
    sheared = any(event.kind in ("shear_failure", "sliding") and event.displacement <= limit for event in result.events)
    return result.peak_base_shear, sheared, result.status


def concrete_walls(folder, options):
    for row in read(folder / "rc-walls-backbones" / "walls.csv"):
        if row["complete"] == "1":
            peak, sheared, status = outcome(concrete_wall(row, options))
            yield {
                "row": int(row["no"]),
                "ratio": peak / 1000 / float(row["V_peak_kN"]),
                "mode": {"1": "shear", "2": "shear-flexure", "3": "flexure"}[row["failure_code"]],
                "sheared": sheared,
                "flagged": bool(row["warning"]),
                "status": status,
            }


def masonry_walls(folder, options):
    for row in read(folder / "rm-walls-fully-grouted" / "walls.csv"):
        if int(row["row"]) in USABLE:
            data, measured = masonry_wall(row, options)
            peak, sheared, status = outcome(data)
            yield {"row": int(row["row"]), "ratio": peak / measured, "mode": "", "sheared": sheared, "status": status}
