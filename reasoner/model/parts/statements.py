"""What each row is about: a name, all that a pattern matches, or the parts of a type."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.common.names import Element, Kind, Resolver, loose, pieces_of, taken_as
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.common.spelling import slips_among
from reasoner.readers.stated.model import Part

EXACT, PATTERN, TYPE = range(3)
Rank = tuple[int, float]
"""The lowest wins: one of the three above, and then how far it is from the part."""
_MOST_SUGGESTIONS = 50


class Row(NamedTuple):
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
        return self.elements[0].id


class _Meaning(NamedTuple):
    name: str
    elements: list[Element]
    is_guess: bool = False
    rank: Rank = (EXACT, 0)


class RowReader:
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
        self.named: dict[str, list[Row]] = defaultdict(list)
        if any("type" in row.part.values for row in rows):
            for row in rows:
                self.named[loose(row.part.name)].append(row)

    def statements(self) -> list[Statement]:
        """A second call tries again those rows that named nothing."""
        meanings = [(row, self._meanings(row.part.name)) for row in self.rows]
        self.rows = self.unknown = [row for row, some in meanings if not some]
        exact = {
            one.elements[0].id
            for _, some in meanings
            for one in some
            if not one.is_guess and one.rank[0] == EXACT
        }
        self.described |= exact
        found = []
        for (part, overrides), some in meanings:
            for name, elements, is_guess, rank in some:
                if is_guess and elements[0].id in exact:
                    self.findings.append(unknown(name, "is not in the model", part.place))
                    continue
                if is_guess:
                    self.findings.append(taken_as(name, elements[0].id, part.place))
                found.append(Statement(name, elements, part.values, part.place, rank, overrides))
        return found + list(self._inherited(found))

    def _meanings(self, cell: str) -> list[_Meaning]:
        """One thing, each that the cell lists, or each that it matches."""
        whole = " ".join(cell.split()) if "\n" in cell else cell
        for names in ([whole], pieces_of(cell)):
            meanings = [self._meanings_of_one(name) for name in names]
            if meanings and all(meanings):
                return [meaning for some in meanings for meaning in some]
        return []

    def _meanings_of_one(self, name: str) -> list[_Meaning]:
        elements = self.names.matches(name, self.kinds)
        if len({element.id for element in elements}) == 1:
            is_guess = all(self.names.is_guess(name, element) for element in elements)
            return [_Meaning(name, elements, is_guess)]
        by_id = defaultdict(list)
        for element in self.names.matching(name, self.kinds):
            by_id[element.id].append(element)
        rank = (PATTERN, -len(name.replace("*", "")))
        return [_Meaning(id, elements, False, rank) for id, elements in by_id.items()]

    def _inherited(self, statements: list[Statement]) -> Iterator[Statement]:
        """A part has the type that its best row names, and so on from type to type."""
        typed: dict[str, list[Statement]] = defaultdict(list)
        for one in statements:
            if loose(one.values.get("type", "")) in self.named:
                typed[one.id].append(one)
            elif "type" in one.values:
                self._warn_of_slip(one)
        for id, some in typed.items():
            best = min((one.rank, not one.overrides) for one in some)
            winners = [one for one in some if (one.rank, not one.overrides) == best]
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
        """Any other type is a remark."""
        text, others = one.values["type"], [row.part.name for row in self.unknown]
        if close := nearest(text, others, 1, 0.85):
            problem = f"the type '{text}' of {one.name} is no row's name, so it is a remark."
            message = f"{one.place}: {problem}{did_you_mean(close)}"
            doubt = Doubt(f"'{text}' is {close[0]}", (Edit(one.place, "type", close[0]),))
            self.findings.append(
                Finding("unknown-data", "warning", message, (one.name,), (one.place,), doubt=doubt)
            )

    def report_unknown(self) -> None:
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
        pairs = (
            some for pair in slips_among([*ids, *sorted(names)]) for some in (pair, pair[::-1])
        )
        return {name: id for name, id in pairs if name in names and id not in names}


def unknown(
    name: str, problem: str, place: str, hint: str = "", doubt: Doubt | None = None
) -> Finding:
    text = f"{place}: {name} {problem}, so its data is not used.{hint or ' Write an id.'}"
    return Finding("unknown-data", "warning", text, (name,), (place,), doubt=doubt)
