"""A row that is passed over as a total may be that of a part, such as an adder called Sum."""

from collections.abc import Iterator

from reasoner.findings import Doubt, Finding
from reasoner.names import loose
from reasoner.phrases import listed
from reasoner.readers.tables.layout import A_TOTAL, TOTAL
from reasoner.stated.model import StatedModel


def parts_taken_for_totals(stated: StatedModel) -> Iterator[Finding]:
    places = tuple(
        f"{account.source.rpartition(', from row')[0]}, {row}"
        for account in stated.accounts
        for omission in account.passed_over
        for row in omission.where
        if omission.reason == A_TOTAL and account.kind == "parts table"
    )
    if not places:
        return
    described = {loose(part.name) for part in stated.parts}
    names = {name for one in stated.connections for name in (one.source, one.target, one.channel)}
    bare = sorted(n for n in names if n and TOTAL.match(n) and loose(n) not in described)
    if bare:
        text = (
            f"{places[0]}: this row is passed over as a total, but the model has {listed(bare)}, "
            "with no row of its own. If the row is about that, make it the table's first."
        )
        doubt = Doubt("that row is about a part", is_about_numbers=True)
        yield Finding("rows-ignored", "warning", text, tuple(bare), places, doubt=doubt)
