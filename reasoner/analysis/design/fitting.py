"""One set of options and data for designs that do not all have the same parts."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.errors import UnknownNameError
from reasoner.common.findings import Finding
from reasoner.common.names import EVENT_KINDS
from reasoner.common.options.groups import Modelling

Asked = TypeVar("Asked", bound=Modelling)


def fitted(options: Asked, design: LoadedModel, others: Sequence[LoadedModel]) -> Asked:
    """Without the names in `failed` and `perfect` that only the other designs have."""

    def stays(name: str) -> bool:
        return has_name(design, name) or not any(has_name(other, name) for other in others)

    return options.changed(
        failed=tuple(filter(stays, options.failed)), perfect=tuple(filter(stays, options.perfect))
    )


def without_false_alarms(findings: Iterable[Finding], other: LoadedModel) -> list[Finding]:
    """Failure data for a part that only another design has is no mistake."""
    return [
        finding
        for finding in findings
        if finding.code != "unknown-data"
        or " could be any of " in finding.message
        or not all(has_name(other, name) for name in finding.subjects)
    ]


def has_name(design: LoadedModel, name: str) -> bool:
    names = design.finished.names if design.finished else design.require_system().names
    try:
        names.all_called(name, (*EVENT_KINDS, "event"))
    except UnknownNameError:
        return bool(names.matches(name, (*EVENT_KINDS, "event")))
    return True
