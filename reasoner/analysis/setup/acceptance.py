"""`--accept`: the user has looked at a warning, so it becomes a note, and casts no doubt."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reasoner.common.findings import ACCEPTED, Finding, ranked
from reasoner.common.names import loose
from reasoner.common.phrases import did_you_mean, listed, nearest


def accepted(findings: Iterable[Finding], accepts: Sequence[str]) -> tuple[Finding, ...]:
    """Return the findings in their order, with each warning that `accepts` names as a note."""
    return ranked(
        replace(one, severity="note", message=f"{one.message} {ACCEPTED}", doubt=None)
        if one.severity == "warning" and any(_matches(accept, one) for accept in accepts)
        else one
        for one in findings
    )


def reviewed(findings: Iterable[Finding], accepts: Sequence[str]) -> tuple[Finding, ...]:
    """Return all the findings of a run as `accepted` does, with a note for each idle accept."""
    found = accepted(findings, accepts)
    return ranked([*found, *_idle(found, accepts)]) if accepts else found


def acceptances(findings: Iterable[Finding]) -> Iterator[str]:
    """Yield the assumption that lists the accepted warnings, if there are any."""
    names = {
        f"{one.code} ({listed(one.subjects, 3)})" if one.subjects else one.code
        for one in findings
        if one.is_accepted
    }
    if names:
        yield f"These warnings are accepted (--accept): {listed(sorted(names), 20)}."


def _matches(accept: str, finding: Finding) -> bool:
    """Return whether CODE[:NAME] means a finding. NAME is a subject, or quoted in the message."""
    code, _, name = (piece.strip() for piece in accept.partition(":"))
    if code.casefold() != finding.code:
        return False
    is_quoted = f"'{name}'".casefold() in finding.message.casefold()
    return not name or is_quoted or loose(name) in map(loose, finding.subjects)


def _idle(findings: Sequence[Finding], accepts: Sequence[str]) -> Iterator[Finding]:
    codes = {one.code for one in findings if one.severity == "warning"}
    for accept in accepts:
        if not any(one.is_accepted and _matches(accept, one) for one in findings):
            hint = did_you_mean(nearest(accept.partition(":")[0], codes, 1))
            yield Finding("unused-option", "note", f"--accept {accept} matches no warning.{hint}")
