"""Plots of models and results. Each draws on the Axes that it is given, or on a new figure, and returns it."""

from scam.report.charts import curve, drifts, path, section
from scam.report.elevations import animation, deformed, forces, model, overview
from scam.report.out_of_plane import moment_rotation, slenderness
from scam.report.studies import bands, study_map

__all__ = [
    "animation",
    "bands",
    "curve",
    "deformed",
    "drifts",
    "forces",
    "model",
    "moment_rotation",
    "overview",
    "path",
    "section",
    "slenderness",
    "study_map",
]
