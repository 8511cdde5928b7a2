"""What can be said of a table's rows and columns only once the whole model has been read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reasoner.common.findings import Doubt, Finding, finding_at, leaving_unread
from reasoner.common.names import EVENT_KINDS, Resolver, loose
from reasoner.readers.stated.account import LaterColumns, SkippedRow
from reasoner.readers.stated.model import Part

_TAG = re.compile(r"[A-Z]+-?\d+\w*")


def skipped_part_warnings(
    rows: Sequence[SkippedRow], parts: Iterable[Part], names: Resolver
) -> Iterator[Finding]:
    """Warn of each row that looks like a total, a note or a heading, but names a part."""
    described = {loose(part.name) for part in parts} if rows else set()
    for place, name, reason, is_end in rows:
        found = names.matches(name, (*EVENT_KINDS, "event"))
        opening = f"this row is passed over ({reason}), but"
        if is_end and (found or _TAG.fullmatch(name)):
            text = f"{opening} {name} looks like a part. If it is connected here, fill in the row."
            doubt = Doubt("that row is a connection")
            yield finding_at(place, "rows-ignored", "warning", text, (), doubt)
        elif found and loose(name) not in described:
            text = (
                f"{opening} the model has {found[0].id}, with no row of its own. If the row is "
                "about that, rename the part."
            )
            doubt = Doubt("that row is about a part", is_about_numbers=True)
            yield finding_at(place, "rows-ignored", "warning", text, [found[0].id], doubt)


def with_remark_advice(
    findings: Sequence[Finding], tables: Iterable[LaterColumns]
) -> tuple[Finding, ...]:
    """Tell how to leave a column unread, in the first error about it.

    A table of format version 1 may hold anything under a header that later versions read.
    """
    result = list(findings)
    errors = [(index, one) for index, one in enumerate(findings) if one.severity == "error"]
    for places, titles in tables:
        untold = dict(titles)
        for index, error in errors:
            words = re.findall(r"\w+", error.message) if places.intersection(error.places) else ()
            if named := [untold.pop(word) for word in words if word in untold]:
                message = f"{result[index].message} {leaving_unread(*named)}"
                result[index] = replace(error, message=message)
    return tuple(result)
