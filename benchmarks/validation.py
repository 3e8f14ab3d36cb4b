"""Predicted against measured: python benchmarks/validation.py [--plot FILE.png] [--databases FOLDER]

FOLDER holds rc-walls-backbones/walls.csv and rm-walls-fully-grouted/walls.csv, which are not shipped.
"""

import argparse
import warnings
from collections import Counter
from pathlib import Path

import databases
import laboratory
import numpy as np
import small_tests

import scam


def print_specimens(results):
    print("Predicted over measured")
    print(f"{'test':9} {'measured':>8} {'scam':>6} {'peak':>5} {'1991':>5} {'hand':>5} envelope stiffness at peak  end")
    tests, compared = (
        laboratory.measured(),
        {test: laboratory.compare(test, result) for test, result in results.items()},
    )
    for test, found in compared.items():
        peak = tests[test]["peak"]
        others = " ".join(f"{tests[test][key] / peak:5.2f}" for key in ("scam_1991", "hand_mechanism")).replace(
            "nan", "  -"
        )
        notes = [f"{key}: {', '.join(found[key])}" for key in ("unyielded", "sheared") if found[key]]
        print(
            f"{test:9} {peak:8.1f} {peak * found['peak']:6.1f} {found['peak']:5.2f} {others} "
            f"{np.abs(found['errors']).mean():8.1%} {found['stiffness']:9.2f} "
            f"{found['at_peak']:7.2f} {found['end']:4.2f}",
            results[test].status,
            *notes,
        )
    peaks = np.abs([found["peak"] - 1 for found in compared.values()])
    errors = np.abs(np.concatenate([found["errors"] for found in compared.values()]))
    print(f"Peak: mean error {peaks.mean():.1%}, worst {peaks.max():.1%}.", end=" ")
    print(f"Envelope: mean error {errors.mean():.1%} at {len(errors)} points.")


def plot_specimens(results, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(2, 4, figsize=(12, 5.8), sharey=True, layout="constrained")
    for ax, (test, result) in zip(axes.flat, results.items(), strict=True):
        found = laboratory.measured()[test]
        ax.plot(np.abs(result.displacement), np.abs(result.base_shear), color="#0072B2", label="scam")
        ax.plot(*laboratory.envelope(test).T, "ko", markersize=4, label="measured first peaks")
        ax.axhline(found["hand_mechanism"], color="0.45", linestyle=":", label="the report's hand mechanism")
        ax.axhline(found["scam_1991"], color="#D55E00", linestyle="--", label="peak by the 1991 program")
        ax.set(title=test.replace("_", " "), xlim=(0, None), ylim=(0, 155))
    figure.supxlabel("Roof displacement (in)")
    figure.supylabel("Base shear (kip)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=100)


def print_group(name, walls):
    ratios = np.array([wall["ratio"] for wall in walls])
    named = [wall["sheared"] == (wall["mode"] == "shear") for wall in walls if wall["mode"] in ("shear", "flexure")]
    mode = f", mode right in {np.mean(named):.0%} of {len(named)}" if named else ""
    scatter = ratios.std(ddof=1) / ratios.mean()
    print(f"  {name:24} {len(walls):3}: median {np.median(ratios):.2f}, CoV {scatter:.1%}{mode}")


def print_databases(folder, formula):
    options = {"shear_failure": formula or True}
    walls = list(databases.concrete_walls(folder, options))
    clean = [wall for wall in walls if not wall["flagged"]]
    print("Concrete walls", dict(Counter(wall["status"] for wall in walls)))
    print_group("all", walls)
    print_group("flagged", [wall for wall in walls if wall["flagged"]])
    print_group("not flagged", clean)
    for parity, name in enumerate(("even", "odd")):
        print_group(f"  {name} rows", [wall for wall in clean if wall["row"] % 2 == parity])
    for mode in ("flexure", "shear-flexure", "shear"):
        print_group(f"  {mode}", [wall for wall in clean if wall["mode"] == mode])
    walls = list(databases.masonry_walls(folder, {}))
    print("Masonry walls", dict(Counter(wall["status"] for wall in walls)))
    print_group("usable", walls)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default=Path("validation.png"))
    parser.add_argument("--databases", type=Path, metavar="FOLDER")
    parser.add_argument("--formula", help="the shear formula for the concrete walls")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", scam.ModelWarning)
    results = {test: laboratory.predict(test) for test in laboratory.measured()}
    print_specimens(results)
    plot_specimens(results, arguments.plot)
    print(f"Wrote {arguments.plot}.")
    small_tests.print_all()
    if arguments.databases:
        print_databases(arguments.databases, arguments.formula)
