"""What can be said of a table's rows and columns only once the whole model has been read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reasoner.findings import Doubt, Finding
from reasoner.names import EVENT_KINDS, Resolver, loose
from reasoner.phrases import listed
from reasoner.stated.account import LaterColumns, SetAside
from reasoner.stated.model import Part


def parts_set_aside(
    rows: Sequence[SetAside], parts: Iterable[Part], names: Resolver
) -> Iterator[Finding]:
    """Warn of each row that looks like a total or a note, and may be about a part called so."""
    described = {loose(part.name) for part in parts} if rows else set()
    for place, name, reason in rows:
        if loose(name) not in described and (found := names.matches(name, (*EVENT_KINDS, "event"))):
            text = (
                f"{place}: this row is passed over ({reason}), but the model has {found[0].id}, "
                "with no row of its own. If the row is about that, rename the part."
            )
            doubt = Doubt("that row is about a part", is_about_numbers=True)
            yield Finding("rows-ignored", "warning", text, (found[0].id,), (place,), doubt=doubt)


def offering_remarks(
    findings: Sequence[Finding], tables: Iterable[LaterColumns]
) -> tuple[Finding, ...]:
    """Tell how to leave a column unread, in the first error about it.

    A table of format version 1 may hold anything under a header that has a meaning now.
    """
    result = list(findings)
    errors = [(index, one) for index, one in enumerate(findings) if one.severity == "error"]
    for places, titles in tables:
        untold = dict(titles)
        for index, error in errors:
            words = re.findall(r"\w+", error.message) if places.intersection(error.places) else ()
            if named := [untold.pop(word) for word in words if word in untold]:
                options = " ".join(f"--column 'remark={title}'" for title in named)
                text = f"To leave {listed(named)} unread, give {options}."
                result[index] = replace(error, message=f"{result[index].message} {text}")
    return tuple(result)
