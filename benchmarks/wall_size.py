"""The time for each opening of drawn walls, from the input to the result: python benchmarks/wall_size.py [COUNT]

The walls are regular, and are pushed to 1.5% drift or to collapse.
"""

import argparse
import time
import warnings
from collections import Counter

import numpy as np
from random_walls import random_wall

import scam

SIZES = [(3, 4), (10, 12), (3, 40), (10, 50), (20, 25)]


def measure(storeys, bays, count, changes):
    times, steps, statuses = [], [], Counter()
    for seed in range(count):
        start = time.perf_counter()
        result = scam.pushover(scam.Model.from_dict(random_wall(seed, storeys, bays)).replace(changes))
        times.append(time.perf_counter() - start)
        steps.append(len(result.displacement))
        statuses[result.status] += 1
    return np.median(times), max(times), np.median(steps), dict(statuses)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=5)
    parser.add_argument("--up-to", type=int, default=500, metavar="OPENINGS")
    parser.add_argument("--no-degradation", action="store_true")
    parser.add_argument("--collapse-at", type=float, default=0, help="end at this share of the peak")
    arguments = parser.parse_args()
    changes = {"options.degradation": not arguments.no_degradation, "pushover.collapse_at": arguments.collapse_at}
    warnings.simplefilter("ignore", scam.ModelWarning)
    for seed in range(100, 110):  # to load every module that a wall may need
        scam.pushover(scam.Model.from_dict(random_wall(seed, 3, 4)))
    print("storeys  bays median s longest s  steps ms/opening  ratio")
    smallest = None
    for storeys, bays in SIZES:
        if storeys * bays > arguments.up_to:
            break
        median, longest, steps, statuses = measure(storeys, bays, arguments.count, changes)
        each = median / (storeys * bays)
        smallest = smallest or each
        figures = f"{median:8.2f} {longest:9.2f} {steps:6.0f} {each * 1e3:10.1f} {each / smallest:6.2f}"
        print(f"{storeys:7} {bays:5} {figures}  {statuses}", flush=True)
