"""Turns materials and sections into their compiled laws, and draws their curves."""
