"""The time and size of the HTML report: python benchmarks/report_size.py"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from random_frames import random_frame

import scam

if __name__ == "__main__":
    specimen = scam.load(Path(__file__).parent.parent / "models" / "specimen_1a_south.yaml")
    with tempfile.TemporaryDirectory() as folder:
        for model in (specimen, scam.Model.from_dict(random_frame(1, 27, 8, 0.01, 1000))):
            result = scam.pushover(model, output=Path(folder, "wall.h5"))
            start = time.perf_counter()
            subprocess.run([sys.executable, "-m", "scam", "report", result.path], check=True, capture_output=True)
            seconds, size = time.perf_counter() - start, Path(folder, "wall.html").stat().st_size / 1e6
            print(f"{len(model.members)} members, {len(result.displacement)} steps: {seconds:.1f} s, {size:.2f} MB")
