"""The speed of the mesh, on Specimen 2d: python benchmarks/mesh_speed.py [PART ...]

The parts are specimen, study, opensees, scaling and solvers. With no name, it runs them all. Use a quiet machine.
"""

import argparse
import math
import multiprocessing
import resource
import statistics
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

import scam
from scam.mesh.structure import Structure
from scam.run import prepared

SPECIMEN = Path(__file__).parent.parent / "models" / "wall_2d.yaml"
SYSTEMS = ["BandGeneral", "UmfPack"]
# OpenSees gets this many steps of this drift, and this many iterations in each.
PEER_STEPS, PEER_DRIFT, PEER_ITERATIONS = 10, 1e-4, 15


def specimen(elements=None, changes=None):
    """With about this many elements, or else the default."""
    model = scam.load(SPECIMEN).replace({"options.method": "mesh"} | (changes or {}))
    if not elements:
        return model
    area = model.wall.length * model.wall.height - sum(hole.width * hole.height for hole in model.wall.openings)
    return model.replace({"options.mesh_size": math.sqrt(area / elements)})


def timed(job):
    start = time.perf_counter()
    answer = job()
    return time.perf_counter() - start, answer


def counted(model):
    """One push. Its seconds include the passes between iterations and the recording, but not the meshing."""
    setup, (analysis, _) = timed(lambda: prepared(model))
    start = time.perf_counter()
    while not analysis.finished:
        analysis.advance()
    seconds, structure = time.perf_counter() - start, analysis.structure
    return {
        "elements": len(structure.grid.elements),
        "setup": setup,
        "seconds": seconds,
        "iterations": structure.solver.iterations,
        "factorisations": structure.solver.factorisations,
        "iteration_ms": 1e3 * seconds / structure.solver.iterations,
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "status": analysis.status()[0],
    }


def time_specimen(arguments):
    runs = [timed(lambda: scam.pushover(specimen())) for _ in range(arguments.repeats)]
    seconds, result = statistics.median(taken for taken, _ in runs), runs[0][1]
    print(f"Specimen 2d as shipped: {len(result.mesh.elements)} elements, {len(result.base_shear) - 1} steps,", end=" ")
    print(f"{seconds:.2f} s from file to result (median of {len(runs)}), {result.status}")


def time_study(arguments):
    strengths = {"materials.block.strength": {"distribution": "uniform", "loc": 2.0, "scale": 2.0}}
    study = scam.Study(specimen(), sample={"count": arguments.cases, "parameters": strengths})
    with tempfile.TemporaryDirectory() as folder:
        seconds, found = timed(lambda: scam.run_study(study, folder, workers=2))
    print(f"A study of {len(study)} strengths of its masonry on two workers: {seconds:.1f} s,", end=" ")
    print(f"{found.answered.sum()} answered")


def build_quads(ops, model, structure):
    """The same nodes, elements and loads. FSAM smears the bars of each element, and all of it is the wall's masonry."""
    grid, packed, segments = structure.grid, structure.packed, structure.segments
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for number, point in enumerate(grid.nodes.tolist(), 1):
        ops.node(number, *point)
    for node in grid.held_nodes.tolist():
        ops.fix(node + 1, 1, 1)
    modulus, strength, tensile, *_ = packed.solids[0]
    steel = model.materials["no4"]
    ops.uniaxialMaterial("Steel02", 1, steel.yield_strength, steel.modulus, 0.01, 20, 0.925, 0.15)
    compression, tension = (-strength, -2 * strength / modulus), (tensile, 2 * tensile / modulus)
    ops.uniaxialMaterial("ConcreteCM", 2, *compression, modulus, 7, 1.03, *tension, 1.2, 10_000)
    volumes, upright = np.zeros((len(grid.elements), 2)), segments.ends[:, 0, 1] != segments.ends[:, 1, 1]
    np.add.at(volumes, (segments.element, upright.astype(int)), packed.bar_numbers[:, 0])
    ratios = np.maximum(volumes / packed.sizes.prod(axis=1)[:, None], 1e-4).tolist()
    for number, (nodes, ratio, size) in enumerate(zip(grid.elements + 1, ratios, packed.sizes, strict=True), 1):
        ops.nDMaterial("FSAM", number, 0.0, 1, 1, 2, *ratio, 0.35, 0.005)
        ops.element("quad", number, *nodes.tolist(), float(size[2]), "PlaneStress", number)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in np.flatnonzero(structure.nodal_gravity.any(axis=1)).tolist():
        ops.load(node + 1, *structure.nodal_gravity[node].tolist())


def quad_iteration(ops, model, system):
    """Seconds for a Newton iteration, the number of them, and the steps that converged."""
    structure = Structure(model)
    build_quads(ops, model, structure)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormUnbalance", 0.01, PEER_ITERATIONS)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise SystemExit("OpenSees did not carry the gravity load.")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for line in structure.lines:
        for node, share in zip(line.nodes.tolist(), line.shares.tolist(), strict=True):
            ops.load(node + 1, share, 0.0)
    roof = structure.lines[-1].nodes
    ops.integrator("DisplacementControl", int(roof[len(roof) // 2]) + 1, 1, PEER_DRIFT * float(structure.levels[-1]))
    seconds = iterations = steps = 0
    while steps < PEER_STEPS:
        taken, failed = timed(lambda: ops.analyze(1))
        seconds, iterations = seconds + taken, iterations + min(ops.testIter(), PEER_ITERATIONS)
        if failed:
            break
        steps += 1
    return seconds / iterations, iterations, steps


def against_opensees(arguments):
    import openseespy.opensees as ops

    ops.logFile("/dev/null", "-noEcho")
    model = specimen(arguments.elements and arguments.elements[0])
    ours = min((counted(model) for _ in range(arguments.repeats)), key=lambda run: run["seconds"])
    print(
        "scam: {elements} elements, {iteration_ms:.3f} ms for each of {iterations} iterations,".format(**ours), end=""
    )
    print(f" with {ours['factorisations']} factorisations")
    peers = {system: quad_iteration(ops, model, system) for system in SYSTEMS}
    for system, (seconds, iterations, steps) in peers.items():
        print(f"OpenSees FSAM, {system}: {1e3 * seconds:.1f} ms for each of {iterations} iterations,", end=" ")
        print(f"{steps} of {PEER_STEPS} steps converged")
    fastest = min(seconds for seconds, *_ in peers.values())
    print(f"An iteration is {1e3 * fastest / ours['iteration_ms']:.0f} times as fast. OpenSees factorises in each one:")
    print("with all of scam's time counted against its factorisations, the ratio is", end=" ")
    print(f"{fastest * ours['factorisations'] / ours['seconds']:.1f}.")


def short_push(elements, drift, repeats):
    warnings.simplefilter("ignore", scam.ModelWarning)
    model = specimen(elements, {"pushover.drift": drift, "pushover.step": 1000})
    runs = [counted(model) for _ in range(repeats)]
    return min(runs, key=lambda run: run["seconds"]) | {"peak_mb": runs[0]["peak_mb"]}


def scaling(arguments):
    print(f"To a drift of {arguments.drift:.3%}, each size in a new process; the fastest of {arguments.repeats}")
    print("elements  meshing s  push s iterations factorisations ms/iteration  peak MB")
    line = "{elements:8} {setup:10.2f} {seconds:7.3f} {iterations:10} {factorisations:14} {iteration_ms:12.2f}"
    runs = []
    for elements in arguments.elements or (1000, 10_000, 50_000):
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            runs.append(pool.submit(short_push, elements, arguments.drift, arguments.repeats).result())
        print((line + " {peak_mb:8.0f} {status}").format(**runs[-1]), flush=True)
    for small, large in pairwise(runs):
        more, longer = (large[key] / small[key] for key in ("elements", "seconds"))
        print(f"From {small['elements']} elements, {more:.1f} times as many take {longer:.1f} times as long to push,")
        print(f"  or {longer ** (1 / math.log10(more)):.1f} times for each tenfold.")


def matrix_like(packed):
    """Positive definite, with the pattern and the numbering of the stiffness matrix."""
    count, groups = packed.equation_count, (packed.equations, packed.spring_ends)
    rows = np.concatenate([np.repeat(group, group.shape[1], axis=1).ravel() for group in groups])
    columns = np.concatenate([np.tile(group, group.shape[1]).ravel() for group in groups])
    values = np.where(rows == columns, 8.0, -1.0)
    return sparse.csc_array((values, (rows, columns)), shape=(count + 1, count + 1))[:count, :count]


def by_scam(structure, matrix, loads):
    """Seconds to factorise, seconds to solve, the numbers stored and the solution. So for the next two."""
    lower, ours = sparse.tril(matrix, format="coo"), structure.mesh.matrix
    factorising, done = timed(lambda: ours.factorise_entries(lower.row, lower.col, lower.data))
    assert done
    solving, solution = timed(lambda: ours.solve(loads))
    return factorising, solving, ours.numbers, solution


def by_lapack(_, matrix, loads):
    lower = sparse.tril(matrix, format="coo")
    band = np.zeros(((lower.row - lower.col).max() + 1, matrix.shape[0]), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    factorising, (band, failed) = timed(lambda: dpbtrf(band, lower=1, overwrite_ab=1))
    assert not failed
    solving, (solution, _) = timed(lambda: dpbtrs(band, loads, lower=1))
    return factorising, solving, band.size, solution


def by_superlu(_, matrix, loads):
    symmetric = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    factorising, factors = timed(lambda: splu(matrix, **symmetric))
    solving, solution = timed(lambda: factors.solve(loads))
    return factorising, solving, factors.nnz, solution


def solvers(arguments):
    print("scam's factorisation includes a search for the place of each entry, which a push makes only once.")
    print("SuperLU's includes its ordering, which SciPy cannot reuse.")
    print("elements equations  solver       factorise ms  solve ms  factor MB")
    for elements in arguments.elements or (1000, 10_000, 50_000):
        structure = Structure(specimen(elements))
        matrix = matrix_like(structure.packed)
        loads = matrix @ np.ones(matrix.shape[0])
        for name, solver in (("scam", by_scam), ("LAPACK band", by_lapack), ("SuperLU", by_superlu)):
            runs = [solver(structure, matrix, loads) for _ in range(arguments.repeats)]
            assert np.allclose(runs[0][3], 1)
            factorising, solving, stored = np.min([run[:3] for run in runs], axis=0)
            print(
                f"{len(structure.grid.elements):8} {matrix.shape[0]:9}  {name:12} {1e3 * factorising:12.2f}",
                f"{1e3 * solving:9.3f} {8 * stored / 2**20:10.1f}",
            )


PARTS = {
    "specimen": time_specimen,
    "study": time_study,
    "opensees": against_opensees,
    "scaling": scaling,
    "solvers": solvers,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--elements", type=int, nargs="+", help="other sizes of mesh; OpenSees takes the first")
    parser.add_argument("--drift", type=float, default=0.0005, help="of the pushes that are scaled")
    parser.add_argument("--cases", type=int, default=100, help="of the study")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"choose from {', '.join(PARTS)}, not {', '.join(unknown)}")
    warnings.simplefilter("ignore", scam.ModelWarning)
    with threadpool_limits(1):
        for part in arguments.parts or PARTS:
            PARTS[part](arguments)
            print()
