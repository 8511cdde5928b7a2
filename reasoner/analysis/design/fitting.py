"""One set of options and data for designs that do not all have the same parts."""

from collections.abc import Iterable
from typing import TypeVar

from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.errors import UnknownNameError
from reasoner.common.findings import Finding
from reasoner.common.names import EVENT_KINDS
from reasoner.common.options.groups import Modelling

Asked = TypeVar("Asked", bound=Modelling)


def fitted(options: Asked, design: LoadedModel, other: LoadedModel) -> Asked:
    """Return the options without the `failed` and `perfect` names that only `other` has."""

    def stays(name: str) -> bool:
        return _has_name(design, name) or not _has_name(other, name)

    failed, perfect = filter(stays, options.failed), filter(stays, options.perfect)
    return options.changed(failed=tuple(failed), perfect=tuple(perfect))


def without_false_alarms(findings: Iterable[Finding], other: LoadedModel) -> list[Finding]:
    """Return the findings, less those about failure data for a part that only `other` has."""
    return [
        finding
        for finding in findings
        if finding.code != "unknown-data"
        or " could be any of " in finding.message
        or not all(_has_name(other, name) for name in finding.subjects)
    ]


def _has_name(design: LoadedModel, name: str) -> bool:
    names = design.finished.names if design.finished else design.require_system().names
    try:
        names.all_called(name, (*EVENT_KINDS, "event"))
    except UnknownNameError:
        return bool(names.matches(name, (*EVENT_KINDS, "event")))
    return True
