"""The names of a model's elements: from an id to its label and IRI, and from what a user types to an id."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

from reasoner.errors import UnknownNameError
from reasoner.graph.graph import Graph
from reasoner.namespaces import mint, split
from reasoner.phrases import did_you_mean, listed, nearest

Kind = Literal["capability", "object", "fault", "cause", "external", "resource"]
Name = tuple[Kind, str]
EVENT_KINDS: tuple[Kind, ...] = ("capability", "object", "fault", "cause", "external")
_NOUNS = {"object": "component or channel", "cause": "common cause", "external": "outside supply"}


class Names:
    """An id is unique within its kind. A component and its implied capability share theirs."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.nodes: dict[Kind, dict[str, int]] = {kind: {} for kind in (*EVENT_KINDS, "resource")}
        """The node of each id, or 0 for what is implied."""

    def label(self, kind: Kind, id: str) -> str | None:
        labels = self.graph.labels.get(self.nodes[kind][id])
        return labels[0] if labels else None

    def iri(self, kind: Kind, id: str) -> str:
        return self.graph.iris.get(self.nodes[kind][id]) or mint(kind, id)

    def matches(self, name: str, kinds: Sequence[Kind]) -> list[Name]:
        """What `name` may mean, by the most exact reading that gives anything, in the order of `kinds`."""
        if exact := [(kind, name) for kind in kinds if name in self.nodes[kind]]:
            return exact
        for spelling in (*self._expansions(name), name, _loose(name)):
            if found := [(kind, id) for kind in kinds for known, id in self._index.get(spelling, ()) if known == kind]:
                return list(dict.fromkeys(found))
        return []

    def find(self, name: str, kinds: Sequence[Kind]) -> Name:
        """The one thing that `name` means. Of several kinds with the same id, the first in `kinds` wins."""
        found = self.matches(name, kinds)
        ids = list(dict.fromkeys(id for _, id in found))
        if len(ids) > 1:
            raise UnknownNameError(f"'{name}' could be any of {listed(ids)}. Give one of these ids.", ids)
        if not ids:
            close = self.suggestions(name, kinds)
            nouns = " or ".join(_NOUNS.get(kind, kind) for kind in kinds[:2])
            hint = did_you_mean(close) or f" It has {listed(sorted(self.nodes[kinds[0]]))}."
            raise UnknownNameError(f"The model has no {nouns} called '{name}'.{hint}", close)
        return found[0]

    def suggestions(self, name: str, kinds: Sequence[Kind]) -> list[str]:
        meanings = {id: id for kind in kinds for id in self.nodes[kind]}
        meanings = {self.label(kind, id) or id: id for kind in kinds for id in self.nodes[kind]} | meanings
        return list(dict.fromkeys(meanings[match] for match in nearest(name, meanings)))

    def _expansions(self, name: str) -> Iterator[str]:
        if name.startswith("<") and name.endswith(">"):
            yield name[1:-1]
        prefix, colon, local = name.partition(":")
        spaces = {space for bound, space in self.graph.prefixes if colon and bound == prefix}
        # A prefix that two files bind differently is read as the bare local name, which may be ambiguous.
        yield from [space + local for space in spaces] if len(spaces) < 2 else [local]

    @cached_property
    def _index(self) -> dict[str, list[Name]]:
        graph = self.graph
        aliases: dict[int, list[int]] = defaultdict(list)
        for alias, node in graph.same.items():
            aliases[node].append(alias)
        index: dict[str, list[Name]] = defaultdict(list)
        for kind, nodes in self.nodes.items():
            for id, node in nodes.items():
                iris = [graph.iris[one] for one in (node, *aliases.get(node, ())) if one in graph.iris]
                labels = graph.labels.get(node, [])
                for spelling in {*iris, *(split(iri)[1] for iri in iris), *labels, *map(_loose, labels)}:
                    index[spelling].append((kind, id))
                if not iris:
                    index[mint(kind, id)].append((kind, id))
        return index


def _loose(label: str) -> str:
    """A label in any case and spacing. The mark keeps it apart from exact spellings."""
    return "\x00" + " ".join(label.casefold().split())
