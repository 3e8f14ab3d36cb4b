"""Seeded walls as drawn, irregular ones among them: python benchmarks/random_walls.py [COUNT]"""

import sys
import time
import warnings
from collections import Counter

import numpy as np

import scam


def random_wall(seed, storeys=None, bays=None):
    """A third are regular. In a third the openings shift and change size. In the rest some are also missing."""
    rng = np.random.default_rng(seed)
    regular = storeys or seed % 3 == 0
    storeys, bays = storeys or int(rng.integers(1, 7)), bays or int(rng.integers(1, 5))
    bay, storey = 8.0 * rng.integers(14, 24), 8.0 * rng.integers(13, 17)

    def opening():
        width, sill = 8.0 * rng.integers(4, 9), float(rng.choice([0, 32, 40]))
        return 24 + 8.0 * rng.integers(0, (bay - 32 - width) // 8 + 1), sill, width, 8.0 * rng.integers(10, 12) - sill

    typical, openings = [opening() for _ in range(bays)], []
    for i in range(storeys):
        for j in range(bays):
            x, sill, width, height = typical[j] if regular or rng.random() < 0.3 else opening()
            if regular or seed % 3 == 1 or rng.random() > 0.25:
                openings.append(
                    {"x": j * bay + x, "y": i * storey + sill + 4 * (i > 0), "width": width, "height": height}
                )
    length, strength = bays * bay + 16, round(rng.uniform(1.5, 4), 2)
    weight = rng.uniform(0.01, 0.08) * strength * length * 7.625 / storeys
    slab = {"material": "slab", "thickness": 8, "width": 48} if rng.random() < 0.5 else None
    return {
        "title": f"Random wall {seed}",
        "units": "kip-in",
        "materials": {
            "block": {"type": "masonry", "strength": strength},
            "slab": {"type": "concrete", "strength": 4},
            "bar": {"type": "steel", "yield_strength": 66, "hardening_ratio": 0.01, "fracture_strain": 0.07},
        },
        "wall": {
            "length": length,
            "height": storeys * storey + 4,
            "thickness": 7.625,
            "material": "block",
            "openings": openings,
            "vertical_bars": [
                {
                    "x": {"first": 4, "spacing": int(rng.choice([8, 16, 24]))},
                    "size": f"#{rng.integers(4, 7)}",
                    "material": "bar",
                }
            ],
            "horizontal_bars": [
                {"y": {"first": 6, "spacing": int(rng.choice([8, 16]))}, "size": "#4", "material": "bar"}
            ],
            "floors": [{"level": storey * i, "weight": weight, "slab": slab} for i in range(1, storeys + 1)],
        },
        "pushover": {
            "pattern": str(rng.choice(["uniform", "triangular", "mode"])),
            "drift": float(rng.choice([-0.015, 0.015])),
        },
    }


def outcome(data):
    try:
        return scam.pushover(scam.Model.from_dict(data)).status
    except scam.ModelError:
        return "refused"


if __name__ == "__main__":
    warnings.simplefilter("ignore", scam.ModelWarning)
    found = {seed: outcome(random_wall(seed)) for seed in range(int(sys.argv[1]) if sys.argv[1:] else 300)}
    print(
        dict(Counter(found.values())),
        {seed: status for seed, status in found.items() if status not in ("reached", "collapsed")},
    )
    times = []
    for seed in range(5):
        start = time.perf_counter()
        outcome(random_wall(seed, 10, 5))
        times.append(time.perf_counter() - start)
    print(f"Ten storeys with 50 openings: median {np.median(times):.2f} s, longest {max(times):.2f} s of 5 walls")
