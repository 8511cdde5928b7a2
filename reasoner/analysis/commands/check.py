"""Every finding about a model, in one report."""

from collections.abc import Sequence
from dataclasses import dataclass

from reasoner.analysis.commands.registry import Command
from reasoner.analysis.commands.study import Study
from reasoner.analysis.setup.acceptance import reviewed
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.analysis.setup.loaded import LoadedModel, load_model
from reasoner.common.display import Tabular
from reasoner.common.errors import ModelError
from reasoner.common.findings import Finding
from reasoner.common.options.declaration import Flag, Paths
from reasoner.common.options.groups import Modelling, Reading
from reasoner.common.phrases import counted
from reasoner.common.scope import Scope
from reasoner.readers.files.source import PathLike
from reasoner.readers.files.text import read_text
from reasoner.readers.stated.account import Account


class CheckOptions(Modelling):
    """The options of `check`."""

    strict = Flag("fail on warnings too")
    rules = Paths("your own ASP constraints")
    owl = Flag("also run the HermiT reasoner, which needs Java")


@dataclass(frozen=True)
class CheckReport(Tabular):
    """Every finding about a model, and whether the model passes the check."""

    conforms: bool
    """Whether there is no error and, if the check was strict, no warning."""
    findings: tuple[Finding, ...]
    summary: str = ""
    assumptions: tuple[str, ...] = ()
    inputs: tuple[Account, ...] = ()
    """What became of each file and sheet."""

    @property
    def scope(self) -> Scope:
        """Return what the check took for granted."""
        return Scope(assumptions=self.assumptions)


def check_files(
    paths: Sequence[PathLike], study: Study, reading: Reading, options: CheckOptions
) -> CheckReport:
    """Load a model that may be broken, and check it."""
    return check(study.recorded(load_model(paths, reading)), options)


def check(loaded: LoadedModel, options: CheckOptions) -> CheckReport:
    """Return the findings of the constraints, of the team's rules and, if asked, of HermiT."""
    findings, model = list(loaded.findings), None
    if loaded.system or loaded.finished:
        try:
            model = ConfiguredModel(loaded, options)
            findings = list(model.findings())
        except ModelError as error:
            findings += error.findings
    for path in options.rules:
        findings += _team_findings(model, path)
    if options.owl:
        from reasoner.graph.hermit import run_hermit

        findings += run_hermit(loaded.graph or loaded.require_system("--owl").graph)
    found = reviewed(findings, options.accept)
    failing = ("error", "warning") if options.strict else ("error",)
    conforms = not any(finding.severity in failing for finding in found)
    assumptions = model.assumptions if model else ()
    return CheckReport(conforms, found, _summary(loaded), assumptions, loaded.all_accounts())


def _team_findings(model: ConfiguredModel | None, path: str) -> list[Finding]:
    from reasoner.analysis.queries.programs import parse_program
    from reasoner.analysis.queries.team_rules import apply_team_rules

    program = parse_program(*read_text(path), may_state=("fault",))
    if model is None:
        text = f"{program.name}: these rules run once the errors are mended."
        return [Finding("rules-not-run", "note", text)]
    model.loaded.require_system("--rules")
    return apply_team_rules(model.structure, program)


def _summary(loaded: LoadedModel) -> str:
    if system := loaded.system:
        components = counted(len(system.architecture.components), "component")
        channels = counted(len(system.architecture.channels), "channel")
        capabilities = counted(len(system.architecture.bearers), "capability", "capabilities")
        return f"{components}, {channels}, {capabilities}"
    if loaded.finished:
        logic = loaded.finished.logic
        return f"{counted(len(logic.gates), 'gate')}, {counted(len(logic.events), 'basic event')}"
    return ""


COMMAND = Command(
    "Report everything that breaks the constraints, or looks unintended.",
    ["check examples/engine.csv", "check examples/printer.owl --strict --format json"],
    CheckOptions,
    check,
    takes_broken_models=True,
)
