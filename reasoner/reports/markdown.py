"""Pieces of Markdown, in which a user's text stays text."""

import re
from collections.abc import Iterator, Sequence

from reasoner.reports.rendering import printable


def escaped(text: str) -> str:
    """A code host also acts on `@name`, `#12`, `:word:` and bare addresses, even with a backslash
    before them. So those get an invisible joiner."""
    plain = re.sub(r"[\\`*_\[\]<>|~&$]", r"\\\g<0>", printable(text))
    plain = re.sub(r"[@#:](?=\S)|(?<=www)\.", r"\g<0>&#8288;", plain)
    return re.sub(r"^(\d*)([-+.)#=])(?=\s|$)", r"\1\\\2", plain)


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    header, *body = (f"| {' | '.join(map(escaped, row))} |" for row in rows)
    yield from (header, "|" + "---|" * len(rows[0]), *body)
