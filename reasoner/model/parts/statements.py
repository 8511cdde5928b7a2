"""Find what each row is about: a name, all that a pattern matches, or the parts of a type."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reasoner.common.findings import Doubt, Edit, Finding, finding_at
from reasoner.common.grouping import group_by
from reasoner.common.names import Element, Kind, Resolver, loose, pieces_of, taken_as
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.common.spelling import slips_among
from reasoner.readers.stated.model import Part

EXACT, PATTERN, TYPE = range(3)
Rank = tuple[int, float]
"""A row's precedence: one of the three above, then its distance from the part. The lowest wins."""
_MOST_SUGGESTIONS = 50


class Row(NamedTuple):
    """A row of a parts table, without its malformed values."""

    part: Part
    overrides: bool
    """Whether it was given apart from the model, and so takes precedence."""


class Statement(NamedTuple):
    """What one row says of one thing."""

    name: str
    elements: list[Element]
    """What the name refers to. They share one id, as a component and its implied capability do."""
    values: dict[str, str]
    place: str
    rank: Rank = (EXACT, 0)
    overrides: bool = False
    row: str = ""
    """What tells its source from others, where the place does not."""

    @property
    def id(self) -> str:
        """Return the id of the thing that it is about."""
        return self.elements[0].id


def prevailing(statements: Iterable[Statement]) -> list[Statement]:
    """Return the statements that take precedence. An exact name wins over a pattern, a pattern
    over a type, and among equals, a row that was given apart from the model."""
    some = list(statements)
    rank = min((one.rank for one in some), default=None)
    best = [one for one in some if one.rank == rank]
    return [one for one in best if one.overrides] or best


class _Match(NamedTuple):
    name: str
    elements: list[Element]
    is_guess: bool = False
    rank: Rank = (EXACT, 0)


class RowReader:
    """Reads rows as statements about the elements that they name."""

    def __init__(
        self, rows: list[Row], names: Resolver, kinds: Sequence[Kind], findings: list[Finding]
    ) -> None:
        self.rows, self.names, self.kinds, self.findings = rows, names, kinds, findings
        self.unknown: list[Row] = []
        """The rows that name nothing in the model, so far."""
        self.types: set[str] = set()
        """The names of the rows that are used as types."""
        self.described: set[str] = set()
        """The ids that a row names exactly."""
        has_types = any("type" in row.part.values for row in rows)
        self.named = group_by(rows if has_types else (), lambda row: loose(row.part.name))

    def statements(self) -> list[Statement]:
        """Return what the rows say. A second call tries again the rows that named nothing."""
        matches = [(row, self._matches(row.part.name)) for row in self.rows]
        self.rows = self.unknown = [row for row, some in matches if not some]
        certain = (one for _, some in matches for one in some if not one.is_guess)
        exact = {one.elements[0].id for one in certain if one.rank[0] == EXACT}
        self.described |= exact
        found = []
        for (part, overrides), some in matches:
            for name, elements, is_guess, rank in some:
                if is_guess and elements[0].id in exact:
                    self.findings.append(unknown(name, "is not in the model", part.place))
                    continue
                if is_guess:
                    self.findings.append(taken_as(name, elements[0].id, part.place))
                found.append(Statement(name, elements, part.values, part.place, rank, overrides))
        return found + list(self._inherited(found))

    def _matches(self, cell: str) -> list[_Match]:
        """Return the one thing that a cell names, each that it lists, or each that it matches."""
        whole = " ".join(cell.split()) if "\n" in cell else cell
        for names in ([whole], pieces_of(cell)):
            matches = [self._matches_of_name(name) for name in names]
            if matches and all(matches):
                return [match for some in matches for match in some]
        return []

    def _matches_of_name(self, name: str) -> list[_Match]:
        elements = self.names.matches(name, self.kinds)
        if len({element.id for element in elements}) == 1:
            is_guess = all(self.names.is_guess(name, element) for element in elements)
            return [_Match(name, elements, is_guess)]
        by_id = group_by(self.names.matching(name, self.kinds), lambda element: element.id)
        rank = (PATTERN, -len(name.replace("*", "")))
        return [_Match(id, elements, False, rank) for id, elements in by_id.items()]

    def _inherited(self, statements: list[Statement]) -> Iterator[Statement]:
        """Yield what each part inherits from the type that its best row names, and so on from type
        to type."""
        typed: dict[str, list[Statement]] = defaultdict(list)
        for one in statements:
            if loose(one.values.get("type", "")) in self.named:
                typed[one.id].append(one)
            elif "type" in one.values:
                self._warn_of_slip(one)
        for id, some in typed.items():
            winners = prevailing(some)
            queue = list({loose(one.values["type"]): 1 for one in winners}.items())
            seen = {loose(winners[0].name), loose(id)}
            for name, distance in queue:
                if name in seen or name not in self.named:
                    continue
                seen.add(name)
                self.types.add(name)
                for part, overrides in self.named[name]:
                    values = dict(part.values)
                    if "mode" not in values:
                        values.pop("label", None)
                    rank = (TYPE, distance)
                    yield Statement(id, winners[0].elements, values, part.place, rank, overrides)
                    if "type" in values:
                        queue.append((loose(values["type"]), distance + 1))

    def _warn_of_slip(self, one: Statement) -> None:
        """Warn of a type that is close to the name of a row. Any other type is a remark."""
        text, others = one.values["type"], [row.part.name for row in self.unknown]
        if close := nearest(text, others, 1, 0.85):
            problem = f"the type '{text}' of {one.name} is no row's name, so it is a remark."
            problem += did_you_mean(close)
            doubt = Doubt(f"'{text}' is {close[0]}", (Edit(one.place, "type", close[0]),))
            warning = finding_at(one.place, "unknown-data", "warning", problem, [one.name], doubt)
            self.findings.append(warning)

    def report_unknown(self) -> None:
        """Add a warning for each row that names nothing and is no type."""
        parts = [part for part, _ in self.unknown if loose(part.name) not in self.types]
        slips = self._slips({" ".join(part.name.split()) for part in parts})
        for count, (place, cell, _) in enumerate(parts):
            name = " ".join(cell.split())
            ids = sorted({element.id for element in self.names.matches(name, self.kinds)})
            close = [slips[name]] if name in slips else []
            if not close and count < _MOST_SUGGESTIONS:
                close = self.names.suggestions(name, self.kinds)[:1]
            problem = f"could be any of {listed(ids)}" if ids else "is not in the model"
            # A part with a row of its own is not the one that a merely similar name stands for.
            meant = [id for id in ids or close if name in slips or id not in self.described]
            doubt = None
            if meant:
                doubt = Doubt(f"{name} is {meant[0]}", (Edit(place, "name", meant[0]),))
            self.findings.append(unknown(name, problem, place, did_you_mean(close), doubt))

    def _slips(self, names: set[str]) -> dict[str, str]:
        """Return the id that each of some unknown names is one slip from, if there is one."""
        ids = [id for kind in self.kinds for id in self.names.nodes[kind]] if names else []
        pairs = slips_among([*ids, *sorted(names)])
        both_ways = (way for pair in pairs for way in (pair, pair[::-1]))
        return {name: id for name, id in both_ways if name in names and id not in names}


def unknown(
    name: str, problem: str, place: str, hint: str = "", doubt: Doubt | None = None
) -> Finding:
    """Return the warning for data whose name is not that of exactly one element."""
    text = f"{name} {problem}, so its data is not used.{hint or ' Write an id.'}"
    return finding_at(place, "unknown-data", "warning", text, [name], doubt)
