"""Findings: what the engine has to say about a model."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from reasoner.common.phrases import listed

Severity = Literal["error", "warning", "note"]
ACCEPTED = "(accepted)"
"""Ends the message of a warning that `--accept` has made a note."""


class Edit(NamedTuple):
    """Another value for one cell of the stated row at `place`."""

    place: str
    column: str
    """A field of a connection, such as `demand`, or a column of a part, such as `mttr`."""
    text: str | None
    """The value as the row would state it, with its unit. None empties the cell."""


class Rename(NamedTuple):
    """Another name for a component, a channel, a capability or a resource, in every row."""

    old: str
    new: str


class Rewrite(NamedTuple):
    """Other values for some fields of each stated connection that has those in `where`."""

    where: tuple[tuple[str, str | None], ...]
    values: tuple[tuple[str, Any], ...]


class Amendment(NamedTuple):
    """Further entries for one table of a checked system."""

    field: str
    """An attribute column, or a path such as `faults.prevents`."""
    entries: tuple[Any, ...]
    """Pairs of a key and a value, if the field is a mapping."""


Change = Edit | Rename | Rewrite | Amendment


class Doubt(NamedTuple):
    """Another likely reading of the model, under which each requirement is judged again."""

    reading: str
    """A clause that can follow "if", such as "pmup B is pump B"."""
    edits: tuple[Change, ...] = ()
    """What gives that reading. With none, no requirement that it bears on can be judged."""
    is_about_numbers: bool = False
    """Whether the reading changes only failure data, and so no cut set."""


@dataclass(frozen=True)
class Finding:
    """One thing that is wrong with a model, or worth knowing about it."""

    code: str
    severity: Severity
    message: str
    subjects: tuple[str, ...] = ()
    """The ids of the individuals concerned."""
    places: tuple[str, ...] = ()
    """The files, and rows of tables, that state them. The message starts with the first."""
    iris: tuple[str, ...] = ()
    """The IRIs of those subjects that have one."""
    doubt: Doubt | None = field(default=None, repr=False, compare=False)
    """The other reading that a warning names."""

    @property
    def is_accepted(self) -> bool:
        """Return whether this is a warning that `--accept` has made a note."""
        return self.severity == "note" and self.message.endswith(ACCEPTED)

    def __str__(self) -> str:
        return f"{self.severity} [{self.code}] {self.message}"


def finding_at(
    place: str,
    code: str,
    severity: Severity,
    text: str,
    subjects: Iterable[str] = (),
    doubt: Doubt | None = None,
) -> Finding:
    """Return a finding about one place, whose message starts with that place."""
    return Finding(code, severity, f"{place}: {text}", tuple(subjects), (place,), doubt=doubt)


def accepting(code: str, name: str) -> str:
    """Return the option that accepts one warning, as it is typed in a shell."""
    return f"--accept {shlex.quote(f'{code}:{name}')}"


def leaving_unread(*titles: str) -> str:
    """Return the sentence that tells how to have some columns taken as remarks."""
    options = " ".join(f"--column 'remark={title}'" for title in titles)
    return f"To leave {listed(titles)} unread, give {options}."


def ranked(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Drop repeats, and put errors before warnings and warnings before notes."""
    rank = {"error": 0, "warning": 1, "note": 2}
    distinct = dict.fromkeys(findings)
    return tuple(sorted(distinct, key=lambda one: (rank[one.severity], one.code, one.message)))


def in_turns(findings: Sequence[Finding]) -> list[int]:
    """Return the indexes of some findings, the first of each code before the second of any.

    Where only some fit, taking them in this order keeps one kind from crowding out another.
    """
    seen: Counter[str] = Counter()
    turns = []
    for index, finding in enumerate(findings):
        seen[finding.code] += 1
        turns.append((seen[finding.code], index))
    return [index for _, index in sorted(turns)]


def already_failed(tops: Sequence[str]) -> list[Finding]:
    """Return the warning, if any, that no single point is shown as these top events hold anyway."""
    text = (
        f"In error with no further fault: {listed(tops)}. So no single point of failure is shown "
        "for that. See --failed, and the other warnings."
    )
    return [Finding("already-failed", "warning", text, tuple(tops))] if tops else []
