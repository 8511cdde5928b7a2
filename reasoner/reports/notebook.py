"""What a result shows of itself in Jupyter."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reasoner.common.findings import Finding


class View(NamedTuple):
    """Notes, a table and a picture. Any may be left out."""

    notes: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Iterable[Sequence[object]] = ()
    size: int = 0
    """How many rows there are."""
    findings: Sequence[Finding] = ()
    has_picture: bool = False
