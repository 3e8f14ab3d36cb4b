"""scam check"""

from scam.analysis.steps import Analysis
from scam.cli.terminal import ModelFile, Units, complain, open_model
from scam.formats.files import errors_located_in


def check(model: ModelFile, units: Units = None) -> None:
    """Check a model's keys, names, geometry and stability without running it."""
    loaded = open_model(model, units)
    if loaded.members:
        with errors_located_in(model):
            Analysis(loaded)
    for warning in loaded.warnings:
        complain("warning", str(warning))
    counts = {"node": len(loaded.nodes), "member": len(loaded.members), "section": len(loaded.sections)}
    contents = ", ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in counts.items())
    verdict = "valid and stable" if loaded.members else "valid, with no frame to push"
    print(f"{model} is {verdict}: {contents}, in {loaded.units}.")
