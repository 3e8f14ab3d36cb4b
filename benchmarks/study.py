"""Variants of Specimen 2d on one core and on two, and an OpenSeesPy loop: python benchmarks/study.py [COUNT]"""

import resource
import sys
import tempfile
import time
from pathlib import Path

from against_opensees import exported

import scam

MODEL = scam.load(Path(__file__).parent.parent / "models" / "specimen_2d.yaml")
PARAMETERS = {
    "materials.block.strength": {"distribution": "uniform", "loc": 2.0, "scale": 2.0},
    "sections.lintel.bars.0.area": {"distribution": "uniform", "loc": 0.2, "scale": 0.6},
    "loads.gravity.left2.fy": {"distribution": "norm", "loc": -30.5, "scale": 3},
}


def timed(study, workers):
    memory = {}

    def note(done, total):
        memory[10 * done // total] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        found = scam.run_study(study, folder, workers=workers, progress=note)
        seconds = time.perf_counter() - start
    print(f"{len(study)} cases on {workers}: {seconds:.1f} s, {found.answered.sum()} answered;", end=" ")
    print(f"{memory[min(key for key in memory if key)]:.0f} MB at a tenth and {memory[10]:.0f} MB at the end")
    return seconds


def opensees_loop(study, count):
    """OpenSees has no links, so they are left out for it. It stops at the first step that fails."""
    seconds = steps = 0
    for case in range(count):
        script = exported(study.case(case).replace({"options": {"slip": True, "p_delta": True}}).to_dict())
        start = time.perf_counter()
        script["build"]()
        steps += len(script["push"](rescuing=False)[0])
        seconds += time.perf_counter() - start
    print(f"OpenSees on {count}: {steps / count:.0f} of 313 steps on average, {seconds / steps * 1e3:.2f} ms a step")
    return seconds / steps * 313


if __name__ == "__main__":
    study = scam.Study(MODEL, sample={"count": int(sys.argv[1]) if sys.argv[1:] else 10_000, "parameters": PARAMETERS})
    two, one = timed(study, 2), timed(study, 1)
    print(f"Two cores are {one / two:.2f} times as fast as one.")
    print(f"At that rate a case would take OpenSees {opensees_loop(study, 20) / (one / len(study)):.1f} times as long.")
