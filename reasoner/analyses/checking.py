"""Every finding about a model, in one report."""

from collections.abc import Sequence

from reasoner.analyses.options import Options
from reasoner.analyses.results import CheckReport
from reasoner.analyses.study import Study
from reasoner.analyses.subject import Subject
from reasoner.errors import ModelError
from reasoner.findings import Finding, ranked
from reasoner.phrases import counted


def check(subject: Subject, options: Options, rules: Sequence[tuple[str, str]], owl: bool, strict: bool) -> CheckReport:
    """`rules` holds the text and the name of each program of a team's own constraints."""
    findings, model, summary = list(subject.findings), subject.architecture, ""
    study = None
    if model or subject.finished:
        try:
            study = Study(subject, options)
            findings = list(study.findings())
        except ModelError as error:
            findings += error.findings
    for text, name in rules:
        from reasoner.theory.programs import parse_program
        from reasoner.theory.team_rules import apply_team_rules

        program = parse_program(text, name, may_state=("fault",))
        if study:
            findings += apply_team_rules(subject.require_architecture("--rules"), study.setting, program)
        else:
            findings.append(Finding("rules-not-run", "note", f"{name}: these rules run once the errors are mended."))
    if owl:
        from reasoner.theory.hermit import run_hermit

        findings += run_hermit(subject.graph or subject.require_architecture("--owl").names.graph)
    if model:
        parts = (counted(len(model.components), "component"), counted(len(model.channels), "channel"))
        summary = ", ".join((*parts, counted(len(model.bearers), "capability", "capabilities")))
    elif subject.finished:
        logic = subject.finished.logic
        summary = f"{counted(len(logic.gates), 'gate')}, {counted(len(logic.events), 'basic event')}"
    failing = ("error", "warning") if strict else ("error",)
    return CheckReport(not any(finding.severity in failing for finding in findings), ranked(findings), summary)
