"""The warnings that a file carries, so that it can be handed on alone."""

from collections import Counter
from collections.abc import Iterable

from reasoner.common.findings import Finding, in_turns, ranked
from reasoner.common.phrases import counted, listed
from reasoner.reports.rendering import printable


def warning_sentences(findings: Iterable[Finding], room: int | None = None) -> list[str]:
    """Return each warning as one printable line.

    Where they would take more than `room` characters, every code gets its turn before any gets a
    second, and the last line says what is left out.
    """
    warnings = [one for one in ranked(findings) if one.severity != "note"]
    lines = [printable(f"Warning [{one.code}]: {one.message}") for one in warnings]
    if room is None or sum(map(len, lines)) + len(lines) <= room:
        return lines
    kept = []
    for index in in_turns(warnings):
        if len(lines[index]) < room:
            room -= len(lines[index]) + 1
            kept.append(index)
    rest = Counter(one.code for one in warnings) - Counter(warnings[index].code for index in kept)
    more = f"{counted(rest.total(), 'more warning')} did not fit: {listed(list(rest), 20)}."
    return [*(lines[index] for index in sorted(kept)), more]
