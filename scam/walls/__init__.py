"""An outline with openings becomes a frame."""
