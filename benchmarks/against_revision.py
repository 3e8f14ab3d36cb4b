"""This checkout against an earlier commit, in turns, each in a process of its own.

    python benchmarks/against_revision.py study c1d7272
    python benchmarks/against_revision.py command c1d7272
    python benchmarks/against_revision.py mesh c28a9e7

The commit is built in a temporary folder, which needs Cython and setuptools. Give a folder that is already built in its
place to save that. Both run the earlier commit's model files.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STUDY = """
import sys, tempfile, time, scam
parameters = {
    "materials.block.strength": {"distribution": "uniform", "loc": 2.0, "scale": 2.0},
    "sections.lintel.bars.0.area": {"distribution": "uniform", "loc": 0.2, "scale": 0.6},
    "loads.gravity.left2.fy": {"distribution": "norm", "loc": -30.5, "scale": 3},
}
study = scam.Study(scam.load(sys.argv[1]), sample={"count": int(sys.argv[2]), "parameters": parameters})
with tempfile.TemporaryDirectory() as folder:
    start = time.perf_counter()
    assert scam.run_study(study, folder, workers=2).answered.all()
    print(time.perf_counter() - start)
"""
MESH = """
import sys, time, scam
for _ in range(2):  # the first loads the modules
    start = time.perf_counter()
    scam.pushover(scam.load(sys.argv[1]).replace({"options.method": "mesh"}))
print(time.perf_counter() - start)
"""


def built(revision, folder):
    if Path(revision).is_dir():
        return Path(revision).resolve()
    tree = folder / "earlier"
    tree.mkdir()
    archive = subprocess.run(["git", "archive", revision], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "x"], cwd=tree, input=archive, check=True)
    subprocess.run([sys.executable, "setup.py", "build_ext", "--inplace"], cwd=tree, check=True, capture_output=True)
    return tree


def seconds(tree, folder, arguments):
    """What a script prints; or, for a module, the time of the whole process."""
    # With bytecode, as after an installation.
    settings = {"PYTHONPATH": str(tree), "PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | settings, check=True, capture_output=True
    )
    return float(done.stdout) if arguments[0] == "-c" else time.perf_counter() - start


def compare(name, earlier, folder, arguments, repeats):
    times = [[seconds(tree, folder, arguments) for tree in (earlier, ROOT)] for _ in range(repeats)]
    before, now = map(statistics.median, zip(*times, strict=True))
    print(f"{name}: {before:.3g} s before, {now:.3g} s now: {now / before:.2f} of it, {before / now:.2f} times as fast")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["study", "command", "mesh"])
    parser.add_argument("revision")
    parser.add_argument("--cases", default="10000", help="of the study")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        earlier = built(given.revision, folder)
        frame = earlier / "models" / "specimen_2d.yaml"
        if given.what == "study":
            for tree in (earlier, ROOT):
                seconds(tree, folder, ["-c", STUDY, frame, "4"])
            compare(f"{given.cases} cases", earlier, folder, ["-c", STUDY, frame, given.cases], 1)
        elif given.what == "command":
            for more in ([], ["-o", "wall.h5"]):
                compare(" ".join(["scam run", *more]), earlier, folder, ["-m", "scam", "run", frame, *more], 21)
        else:
            compare("Specimen 2d as a mesh", earlier, folder, ["-c", MESH, earlier / "models" / "wall_2d.yaml"], 5)
