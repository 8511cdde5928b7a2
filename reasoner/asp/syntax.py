"""Writing ASP terms and facts."""

from collections.abc import Iterable
from itertools import islice

Term = int | str
"""A number, or the text of a term."""
TermRelation = tuple[str, int, Iterable[tuple[Term, ...]]]
"""A predicate, its arity and its rows."""


def quote(text: str) -> str:
    """The ASP string that holds `text`, whatever that is."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def facts(predicate: str, arity: int, rows: Iterable[tuple[Term, ...]], per_line: int = 200) -> str:
    """Facts of one predicate. Many to a line, as a pool, is what clingo reads fastest."""
    texts = map(",".join(["%s"] * arity).__mod__, rows)
    lines = []
    while pool := ";".join(islice(texts, per_line)):
        lines.append(f"{predicate}({pool}).\n")
    return "".join(lines)
