"""scam and OpenSeesPy on the same frames, in one process.

    python benchmarks/against_opensees.py speed
    python benchmarks/against_opensees.py cycles
    python benchmarks/against_opensees.py finishing

Both get the same members: four Lobatto stations, 20 layers and a constant shear stiffness.
"""

import argparse
import re
import time
import warnings
from itertools import groupby

import numpy as np
from random_frames import VARIANTS, random_frame

import scam
from scam.formats.opensees.script import opensees_script
from scam.frame.sections.laws import clear_section_cache

SIZES = [(2, 2), (8, 5), (20, 10)]
SYSTEMS = ["BandGeneral", "BandSPD", "ProfileSPD", "SparseSYM", "UmfPack"]
# The two curves must agree to this share of the peak, or the frame is not timed.
AGREEMENT = 0.005
# In cycles the two laws for steel differ a little after a small reversal.
CYCLIC_AGREEMENT = 0.02
CYCLIC_SIZES = [(1, 1), (4, 3), (8, 5)]


def comparable(data, response="fibre"):
    sections = {}
    for name, section in data["sections"].items():
        web = section.get("parts", [section])[0]
        stiffness = 400 * data["materials"]["block"]["strength"] * web["depth"] * web["width"] / 1.2
        sections[name] = section | {"shear": {"stiffness": stiffness}}
    options = {"response": response, "layers": 20, "integration": {"rule": "lobatto", "points": 4}}
    return data | {"sections": sections, "options": options}


def exported(data):
    """The script makes one push. For cycles it gets their steps, and Menegotto and Pinto's steel."""
    script, model = {"__name__": "exported"}, scam.Model.from_dict(data)
    pushed = model.replace({"pushover.protocol": None, "pushover.to": model.pushover.reach})
    text = opensees_script(pushed).text
    if model.is_cyclic:
        text = re.sub(r"'Steel01', (.*)\)", r"'Steel02', \1, 20.0, 0.925, 0.15)", text)
    exec(text, script)
    if model.is_cyclic:
        sizes = np.diff(model.pushover.places(), prepend=0).round(12).tolist()
        script["STEPS"] = [(len(list(run)), size) for size, run in groupby(sizes)]
    script["ops"].logFile("/dev/null", "-noEcho")
    return script


def best_of(repeats, job):
    times = []
    for _ in range(repeats):
        clear_section_cache()
        start = time.perf_counter()
        answer = job()
        times.append(time.perf_counter() - start)
    return min(times), answer


def travel(displacements):
    return np.abs(np.diff(displacements, prepend=0)).cumsum()


def fastest_opensees(data, reference):
    """Seconds on its best solver and its loosest tolerance that still agrees; None if it fails a step."""
    script = exported(data)
    strict = script["TOLERANCE"]

    def seconds(system, tolerance):
        script.update(SYSTEM=system, TOLERANCE=tolerance)
        taken, (curve, failed, _) = best_of(1, lambda: script["build"]() or script["push"](rescuing=False))
        if failed:
            return None
        x, shear = np.transpose(curve)
        error = np.interp(travel(x), travel(reference.displacement), reference.base_shear) - shear
        allowed = CYCLIC_AGREEMENT if reference.model.is_cyclic else AGREEMENT
        return taken if np.abs(error).max() < allowed * abs(reference.peak_base_shear) else None

    if seconds(SYSTEMS[0], strict) is None:
        return None
    by_tolerance = {strict * factor: seconds(SYSTEMS[0], strict * factor) for factor in (1, 1e2, 1e4)}
    tolerance = min((key for key in by_tolerance if by_tolerance[key]), key=by_tolerance.get)
    return min(filter(None, [by_tolerance[tolerance], *(seconds(system, tolerance) for system in SYSTEMS)]))


def within_reach(seed, storeys, piers):
    """The frame, pushed in 200 steps to 2% drift, or as far as OpenSees goes without a failed step."""
    drift = 0.02
    while True:
        frame = random_frame(seed, storeys, piers, drift)
        script = exported(comparable(frame))
        script["build"]()
        _, failed, _ = script["push"](rescuing=False)
        if not failed or drift < 1e-4:
            return frame, drift
        drift *= 0.9 * max(failed[0], 20) / 200


def scam_seconds(data, changes):
    ours = scam.Model.from_dict(data).replace(changes).to_dict() if changes else data
    return best_of(5, lambda: scam.pushover(scam.Model.from_dict(ours)))[0]


def speed(count, sizes, variant):
    print(f"Medians. The last two of each four are with `{variant}`, for scam alone.")
    print("storeys piers  drift % OpenSees ms | ms: table, fibre, table, fibre | ratios | least ratios")
    for storeys, piers in sizes:
        rows = []
        for seed in range(count):
            frame, drift = within_reach(seed, storeys, piers)
            times = [
                scam_seconds(comparable(frame, response), changes)
                for changes in ({}, VARIANTS[variant])
                for response in ("table", "fibre")
            ]
            result = scam.pushover(scam.Model.from_dict(data := comparable(frame)))
            if result.status == "reached" and (peer := fastest_opensees(data, result)):
                rows.append([drift * 100, *np.multiply([peer, *times], 1e3), *np.divide(peer, times)])
        figures = "".join(f"{value:8.4g}" for value in [*np.median(rows, axis=0), *np.min(rows, axis=0)[6:]])
        print(f"{storeys:7} {piers:5} {figures}  {len(rows)} frames", flush=True)


def cycled_within_reach(seed, storeys, piers):
    """The frame, in two cycles at each of five amplitudes, up to 1% drift or as far as OpenSees goes."""
    drift = 0.01
    while True:
        data = comparable(random_frame(seed, storeys, piers, drift))
        protocol = {"amplitudes": (data["pushover"]["to"] * np.arange(1, 6) / 5).tolist(), "cycles": 2}
        data["pushover"] = {"control": data["pushover"]["control"], "protocol": protocol}
        script = exported(data)
        script["build"]()
        if not script["push"](rescuing=False)[1] or drift < 1e-4:
            return data, drift
        drift *= 0.7


def cycles(count, sizes):
    print("storeys piers     drift %       steps OpenSees ms     scam ms       ratio  (medians)")
    for storeys, piers in sizes:
        rows = []
        for seed in range(count):
            data, drift = cycled_within_reach(seed, storeys, piers)
            taken, result = best_of(5, lambda data=data: scam.pushover(scam.Model.from_dict(data)))
            if result.status == "reached" and (peer := fastest_opensees(data, result)):
                rows.append([drift * 100, len(result.model.pushover.places()), peer * 1e3, taken * 1e3, peer / taken])
        figures = "".join(f"{value:12.4g}" for value in np.median(rows, axis=0))
        print(f"{storeys:7} {piers:5}{figures}  least ratio {np.min(rows, axis=0)[4]:.1f}, {len(rows)} frames")


def finishing(count):
    """To 2% drift, with four algorithms and four halvings of a failed step."""
    ended = clean = 0
    for seed in range(count):
        script = exported(comparable(random_frame(seed)))
        script["build"]()
        _, failed, done = script["push"]()
        ended, clean = ended + done, clean + (not failed)
    print(f"OpenSees reached the target in {ended} of {count} frames, {clean} of them without a failed step.")
    reached = sum(
        scam.pushover(scam.Model.from_dict(comparable(random_frame(seed)))).status == "reached" for seed in range(count)
    )
    print(f"scam reached it in {reached} of the same {count}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["speed", "cycles", "finishing"])
    parser.add_argument("--frames", type=int)
    parser.add_argument("--size", type=int, nargs=2, metavar=("STOREYS", "PIERS"))
    parser.add_argument("--variant", choices=VARIANTS, default="everything", help="changes for scam alone")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", scam.ModelWarning)
    if arguments.what == "speed":
        speed(arguments.frames or 5, [arguments.size] if arguments.size else SIZES, arguments.variant)
    elif arguments.what == "cycles":
        cycles(arguments.frames or 5, [arguments.size] if arguments.size else CYCLIC_SIZES)
    else:
        finishing(arguments.frames or 100)
