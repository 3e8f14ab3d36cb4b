"""scam assess"""

import json
import warnings
from collections import Counter
from typing import Annotated

import typer

import scam
from scam.assessment.acceptance.verdict import Earlier
from scam.assessment.assess import assessment_of
from scam.assessment.capacity_design import REDUCTION
from scam.cli.calculation import AllWorkings, Outputs, Report, Tables
from scam.cli.run import AsJson, Both, directions, finish, print_summary
from scam.cli.terminal import Method, ModelFile, Units, open_model, print_message, print_table
from scam.cli.verdict import print_verdict
from scam.formats.model_files.loading import errors_located_in
from scam.wording import format_number


def assess(
    model: ModelFile,
    both: Both = False,
    reduction: Annotated[
        float, typer.Option(min=0.01, max=1, help="The strength reduction factor for capacity design.")
    ] = REDUCTION,
    as_json: AsJson = False,
    units: Units = None,
    method: Method = None,
    output: Report = None,
    tables: Tables = None,
    all_workings: AllWorkings = False,
) -> None:
    """Push a model, and print its periods, mechanism, limit load, capacity design, target displacement and verdict.

    The exit status is that of the pushes. A check that fails does not change it.
    """
    outputs = Outputs(output, tables, all_workings=all_workings, both=both)
    verdicts: Earlier = []
    with errors_located_in(model), warnings.catch_warnings():
        warnings.simplefilter("ignore", scam.ModelWarning)
        found = {
            name: assessment_of(one, reduction, verdicts)
            for name, one in directions(open_model(model, units, method=method), both).items()
        }
    if as_json:
        summaries = {name: assessment.summary() for name, assessment in found.items()}
        print(json.dumps(summaries if both else summaries[""], indent=1))
    else:
        for name, assessment in found.items():
            print_summary(assessment.result, name)
            _print_behaviour(assessment)
            _print_checks(assessment)
        # It covers both directions, whichever was asked for.
        if verdict := assessment.verdict:
            print_verdict(verdict)
    for warning in dict.fromkeys(warning for assessment in found.values() for warning in assessment.warnings):
        print_message("warning", warning)
    outputs.write(found)
    finish([assessment.result for assessment in found.values()])
    for verdict in (assessment.verdict for assessment in found.values()):
        if verdict and verdict.status != "reached":
            print_message("error", " ".join(verdict.obstacles))
            raise typer.Exit(1)


def _print_behaviour(found: scam.Assessment) -> None:
    force, length = found.result.model.unit_system.force, found.result.model.control_unit
    if found.result.mesh and (found.limit or found.capacity):
        print("The limit analysis and the capacity design are those of the wall's frame.")
    if found.modes:
        print(f"Periods, uncracked: {', '.join(f'{period:.3g}' for period in found.modes.periods)} s")
    if limit := found.limit:
        hinges = ", ".join(dict.fromkeys(member for member, _ in limit.hinges[:16])) + ", ..." * (
            len(limit.hinges) > 16
        )
        print(f"Limit analysis, flexure alone: {format_number(limit.base_shear)} {force}, with hinges in {hinges}")
    if lines := found.bilinear:
        at_least = "" if lines.ultimate_reached else "at least "
        corner = f"{format_number(lines.yield_shear)} {force} and {format_number(lines.yield_displacement)} {length}"
        print(f"Bilinear: yield at {corner}; ductility {at_least}{lines.ductility:.1f}")
    if (mechanism := found.result.mechanism()) and mechanism.storey_drifts:
        if mechanism.coupling is not None:
            print(f"Degree of coupling at the peak: {round(mechanism.coupling, 2) + 0.0:.0%}")
        rows = [
            (number, f"{drift:.3%}", ", ".join(f"{name} {share:.0%}" for name, share in shares.items()))
            for number, (drift, shares) in enumerate(
                zip(mechanism.storey_drifts, mechanism.pier_shares, strict=True), 1
            )
        ]
        print()
        print_table(["Storey", "Last drift", "Share of the shear at the peak"], rows[::-1])


def _print_checks(found: scam.Assessment) -> None:
    force, length = found.result.model.unit_system.force, found.result.model.control_unit
    if found.capacity:
        failing = sum(not check.passes for check in found.capacity)
        print(f"\nCapacity design: {failing} of {len(found.capacity)} checks fail.")
        worst = sorted(found.capacity, key=lambda check: check.reduced_strength / (check.demand + 1e-300))[
            : max(failing, 8)
        ]
        rows = [(c.member, c.mode, c.demand, c.reduced_strength, "ok" if c.passes else "FAILS") for c in worst]
        print_table(["Member", "Mode", f"Demand ({force})", f"Reduced strength ({force})", ""], rows)
    print()
    for target in found.targets:
        size = f"{format_number(target.displacement)} {length}"
        print(f"Target displacement, {target.method}: {size} (period {target.period:.3g} s).")
        for note in target.notes:
            print(f"  {note}")
        if not target.permitted:
            ratio, most = target.factors["strength_ratio"], target.factors["greatest_strength_ratio"]
            print(f"  THE METHOD IS NOT PERMITTED: the strength ratio, {ratio:.3g}, exceeds mu_max, {most:.3g}.")
        if target.base_shear is None:
            fell = found.result.status == "collapsed"
            print("  THE WALL COLLAPSES BEFORE IT." if fell else "  That is beyond the push: push further.")
        else:
            counts = Counter(kind for kind, _ in {(e.kind, e.member): None for e in target.damage if e.kind != "jump"})
            damage = ", ".join(f"{kind.replace('_', ' ')} in {count}" for kind, count in counts.items())
            print(f"  {format_number(target.base_shear)} {force} there. Members damaged: {damage or 'none'}.")
    for name, reason in found.omitted.items():
        print(f"No {name}: {reason}")
