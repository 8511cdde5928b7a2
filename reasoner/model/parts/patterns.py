"""Warn of patterns that catch more parts than their author meant."""

from collections import defaultdict
from collections.abc import Iterator

from reasoner.common.columns import ATTRIBUTES, LAW_COLUMNS, UPKEEP_COLUMNS
from reasoner.common.findings import Doubt, Finding, accepting, finding_at
from reasoner.common.names import loose
from reasoner.common.phrases import listed
from reasoner.common.spelling import stem
from reasoner.model.parts.failure_data import has_law
from reasoner.model.parts.statements import EXACT, PATTERN, Row, Statement

_HARMLESS = {"label", "severity", "type"}
"""The columns that change no number."""


def wide_patterns(statements: list[Statement], rows: list[Row]) -> Iterator[Finding]:
    """Yield a warning for each pattern that adds a mode or a value to a part of another kind than
    the rest, though that part has failure data of its own, or that makes a store of such a part."""
    caught: dict[str, list[Statement]] = defaultdict(list)
    own: dict[str, list[Statement]] = defaultdict(list)
    for one in statements:
        if one.rank[0] == PATTERN and (has_law(one) or "mode" in one.values or _roles(one)):
            caught[one.place].append(one)
        elif one.rank[0] == EXACT:
            own[one.id].append(one)
    patterns = {part.place: part.name for part, _ in rows} if caught else {}
    for place, some in caught.items():
        pattern, kinds = patterns[place], {stem(one.id) for one in some}
        has_no_row = {stem(one.id) for one in some if not any(map(has_law, own[one.id]))}
        for one in some if pattern.strip("* ") and len(kinds) > 1 else ():
            why = "which has a row of its own" if stem(one.id) not in has_no_row else ""
            if _roles(one) and stem(one.id)[:-1] in kinds:
                why = f"which may only belong to a {_roles(one)[0]}"
            if why and (added := _added(one, own[one.id])):
                text = (
                    f"the pattern {pattern} also fits {one.id}, {why}, "
                    f"and gives it {added}. If that is not meant, narrow the pattern or list "
                    f"the parts. If it is, give {accepting('wide-pattern', one.id)}."
                )
                # A further mode only adds to the risk, but a test or a repair takes from it.
                doubt = None if "mode" in one.values else Doubt(f"{pattern} is not for {one.id}")
                yield finding_at(place, "wide-pattern", "warning", text, [one.id], doubt)


def _roles(statement: Statement) -> list[str]:
    """Return what a row makes of its part, such as a store."""
    return [one.noun for name, one in ATTRIBUTES.items() if one.noun and name in statement.values]


def _added(statement: Statement, own: list[Statement]) -> str:
    """Return in words what a pattern gives a part that the part's own rows leave open."""
    mode = loose(statement.values.get("mode", ""))
    alike = [one for one in own if loose(one.values.get("mode", "")) == mode]
    if mode and not alike:
        return f"the mode '{statement.values['mode']}'"
    overruled = {*LAW_COLUMNS, *(column for one in alike for column in one.values)}
    columns = statement.values.keys() - _HARMLESS - overruled
    if any("probability" in one.values for one in alike):
        columns -= UPKEEP_COLUMNS.keys()
    return f"its {listed(sorted(columns))}" if columns else ""
