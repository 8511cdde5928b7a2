"""Cells that hold several names, as in `G1, G2`.

Taken as one name, such a cell may make a new component that needs nothing. Taken as several, it
may make a redundant pair of one part. So it is split only where the model names each piece
elsewhere, and the user is told wherever the other reading is likely.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product

from reasoner.common.findings import Doubt, Finding, finding_at
from reasoner.common.names import ListCell, loose, pieces_of
from reasoner.common.phrases import listed
from reasoner.readers.stated.model import Connection, StatedModel


def single_connections(
    stated: StatedModel, is_declared: Callable[[str, str], bool], findings: list[Finding]
) -> Iterator[Connection]:
    """Yield the connections, with one for each name of a cell that is taken as a list.
    `is_declared` says whether a graph has an object or a resource of some name."""
    splitter = _Splitter(stated, is_declared, findings)
    for connection in stated.connections:
        if connection.is_exact:
            yield connection
            continue
        if connection.via:
            place = connection.place
            carriers = {name for one in connection.via for name in splitter.carriers(one, place)}
            connection = connection._replace(via=tuple(sorted(carriers)))
        texts = (connection.source or "", connection.target, connection.resource)
        if any(map(pieces_of, texts)):
            yield from splitter.split(connection)
        else:
            yield connection


class _Splitter:
    def __init__(
        self, stated: StatedModel, is_declared: Callable[[str, str], bool], findings: list[Finding]
    ) -> None:
        self.stated, self.is_declared, self.findings = stated, is_declared, findings

    @cached_property
    def known(self) -> dict[str, set[str]]:
        connections = self.stated.connections
        objects = {end for one in connections for end in (one.source, one.target) if end}
        objects.update(component.name for component in self.stated.components)
        resources = {one.resource for one in connections}
        return {"object": set(map(loose, objects)), "resource": set(map(loose, resources))}

    @cached_property
    def mentioned(self) -> set[str]:
        """Return the names of carriers, and of the rows of parts tables."""
        carriers = (name for one in self.stated.connections for name in one.via)
        return {*map(loose, carriers), *(loose(part.name) for part in self.stated.parts)}

    @cached_property
    def supplied(self) -> set[str]:
        """Return all that a row may supply, however its target is read."""
        targets = {one.target for one in self.stated.connections}
        return {loose(name) for target in targets for name in (target, *pieces_of(target))}

    @cached_property
    def whole(self) -> set[str]:
        """Return the names that are declared as they stand, or both supply and are supplied."""
        sources = {_one_line(one.source) for one in self.stated.connections if one.source}
        relays = sources.intersection(_one_line(one.target) for one in self.stated.connections)
        labelled = {_one_line(part.name) for part in self.stated.parts if "label" in part.values}
        return relays | labelled | {component.name for component in self.stated.components}

    def split(self, row: Connection) -> Iterator[Connection]:
        sources = self.ends(row.source, "source", row) if row.source else [None]
        targets = self.ends(row.target, "target", row)
        for source, target, resource in product(sources, targets, self.resources(row)):
            yield row._replace(source=source, target=target, resource=resource)

    def resources(self, row: Connection) -> list[str]:
        whole, pieces = self._readings(row.resource, "resource")
        if pieces and self._named(pieces, "resource") == pieces:
            return self._several(row.resource, pieces, "resource", row.place)
        return [whole]

    def ends(self, text: str, column: str, row: Connection) -> list[str]:
        whole, pieces = self._readings(text, "object")
        if not pieces:
            return [whole]
        named, are_tags = self._named(pieces, "object"), _are_listed_tags(text, pieces)
        if are_tags:
            named = [one for one in pieces if one in named or loose(one) in self.mentioned]
        other_end = row.target if column == "source" else row.source or ""
        if whole in self.whole:
            if named == pieces:
                self._one(whole, named, column, row.place)
        elif named == pieces and loose(other_end) not in map(loose, pieces):
            return self._several(text, pieces, column, row.place)
        elif named or are_tags:
            self._one(whole, named, column, row.place)
        return [whole]

    def carriers(self, text: str, place: str) -> list[str]:
        """Return the names in a via, split unless the whole is a name: more only add needs."""
        whole, pieces = self._readings(text, "object")
        named = self._named(pieces, "object")
        is_new = loose(whole) not in self.known["object"] and "/" not in text
        is_list = named == pieces or is_new or _are_listed_tags(text, pieces)
        if pieces and is_list and whole not in self.whole:
            self._note(place, f"the via '{whole}' is taken as each of {listed(pieces)}.")
            return pieces
        if named and (whole not in self.whole or named == pieces):
            self._one(whole, named, "via", place)
        return [whole]

    def _readings(self, text: str, kind: str) -> tuple[str, list[str]]:
        """Return the cell as one name, and as the names that it may list."""
        whole, pieces = _one_line(text), pieces_of(text)
        return whole, pieces if pieces and not self.is_declared(whole, kind) else []

    def _named(self, pieces: list[str], kind: str) -> list[str]:
        return [p for p in pieces if loose(p) in self.known[kind] or self.is_declared(p, kind)]

    def _one(self, whole: str, named: list[str], column: str, place: str) -> None:
        """Warn that what looks like a list is taken as one name."""
        pieces = pieces_of(whole) or named
        if named:
            why, mend = f"though the model has {listed(named)} too", "rename it"
        else:
            why, mend = "as nothing else names its pieces", "give it a label in a parts table"
        text = (
            f"'{whole}' is taken as one name, {why}. If it names several, "
            f"{'put ; between them' if column == 'via' else 'give each a row'}. If not, {mend}."
        )
        # The pieces may have needs that the whole lacks, or the other way round.
        has_needs = column != "target" and not self.supplied.isdisjoint(map(loose, pieces))
        is_worse = whole not in self.whole and (has_needs or (column == "target" and named))
        doubt = Doubt(f"'{whole}' names several parts") if is_worse else None
        self._warn(place, text, [whole, *named], doubt)

    def _several(self, cell: str, pieces: list[str], column: str, place: str) -> list[str]:
        whole = _one_line(cell)
        text = f"the {column} '{whole}' is taken as a row for each of {listed(pieces)}."
        if column == "source":
            text += (
                " Any one of them is then enough. Give each a row, with a demand if more are "
                "needed. If it is one part, rename it."
            )
            doubt = Doubt(f"'{whole}' is one part, or all that it names are needed")
            self._warn(place, text, [whole, *pieces], doubt)
        elif isinstance(cell, ListCell):
            self._note(place, text)
        else:
            text += " If so, give each a row. If it is one name, rename it."
            self._warn(place, text, [whole, *pieces])
        return pieces

    def _note(self, place: str, text: str) -> None:
        self.findings.append(finding_at(place, "several-names", "note", text))

    def _warn(self, place: str, text: str, names: list[str], doubt: Doubt | None = None) -> None:
        self.findings.append(finding_at(place, "several-names", "warning", text, names, doubt))


def _one_line(text: str) -> str:
    if "\n" in text:
        return " ".join(text.split())
    return str(text) if isinstance(text, ListCell) else text


def _are_listed_tags(text: str, pieces: list[str]) -> bool:
    """Return whether a text lists like tags, as `P-1, P-2`, `pump A and pump B` and `P-1A/B` do,
    but `MCC-1/MCC-2` does not."""
    stems = {re.sub(r"\d+[A-Z]?$|\b[A-Z]$", "#", piece) for piece in pieces}
    are_alike = len(stems) == 1 and len(set(pieces)) == len(pieces) and len(stems.pop()) > 1
    return are_alike and ("/" not in text or pieces[-1] not in text)
