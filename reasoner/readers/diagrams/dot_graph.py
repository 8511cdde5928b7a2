"""The nodes, edges and subgraphs that the statements of a DOT graph build up."""

from itertools import pairwise, product
from typing import NamedTuple

from reasoner.readers.files.limits import exceeded, limit

Attributes = dict[str, str]

# Subgraphs and defaults multiply what is written. These estimate the result's size in bytes.
_PER_EDGE, _PER_MEMBER, _PER_CHARACTER = 4096, 128, 32
_FREE_PER_CHARACTER = 2048


class Node(NamedTuple):
    number: int
    line: int
    attributes: Attributes


class Arc(NamedTuple):
    line: int
    tail: str
    head: str
    attributes: Attributes


class Subgraph:
    def __init__(self) -> None:
        self.own_defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.named: dict[str, Subgraph] = {}
        self.spans: list[range] = []
        """For each time that it was opened, the graph's mentions of nodes meanwhile."""


Operand = Subgraph | list[str]


class Graph:
    def __init__(self, file: str, size: int, is_directed: bool, is_strict: bool) -> None:
        self.file, self.is_directed, self.is_strict = file, is_directed, is_strict
        self.nodes: dict[str, Node] = {}
        self.arcs: list[Arc] = []
        self.mentions: list[str] = []
        self.clusters: dict[str, int] = {}
        """The line of each."""
        self._keyed: dict[tuple[str, str, str], Arc] = {}
        self._allowance = limit("UNPACKED_BYTES") + _FREE_PER_CHARACTER * size

    def mention(self, id: str, line: int, defaults: Attributes) -> None:
        """Defaults apply to a node only where it first appears."""
        self.mentions.append(id)
        if id not in self.nodes:
            self.nodes[id] = Node(len(self.nodes), line, {})
            self.describe(id, line, defaults)

    def describe(self, id: str, line: int, attributes: Attributes) -> None:
        self._spend(_PER_CHARACTER * sum(map(len, attributes.values())), line)
        self.nodes[id].attributes.update(attributes)

    def join(self, chain: list[Operand], line: int, defaults: Attributes, own: Attributes) -> None:
        attributes = defaults | own
        each = _PER_EDGE + _PER_CHARACTER * sum(map(len, attributes.values()))
        key = "" if self.is_strict else own.get("key")
        for tails, heads in pairwise(self._members(one, line) for one in chain):
            names = sum(map(len, tails)) * len(heads) + sum(map(len, heads)) * len(tails)
            self._spend(each * len(tails) * len(heads) + _PER_CHARACTER * names, line)
            for tail, head in product(tails, heads):
                self._add(Arc(line, tail, head, attributes.copy()), key, own)

    def _add(self, arc: Arc, key: str | None, own: Attributes) -> None:
        """In a strict graph, or under one key, an edge that is named again is the same edge."""
        if key is not None:
            earlier = self._keyed.get((arc.tail, arc.head, key))
            if not earlier and not self.is_directed:
                earlier = self._keyed.get((arc.head, arc.tail, key))
            if earlier:
                earlier.attributes.update(own)
                return
            self._keyed[arc.tail, arc.head, key] = arc
        self.arcs.append(arc)

    def _members(self, operand: Operand, line: int) -> list[str]:
        if isinstance(operand, list):
            return operand
        self._spend(_PER_MEMBER * sum(len(span) + 1 for span in operand.spans), line)
        members = {self.mentions[at] for span in operand.spans for at in span}
        return sorted(members, key=lambda id: self.nodes[id].number)

    def _spend(self, size: int, line: int) -> None:
        self._allowance -= size
        if self._allowance < 0:
            what = "the size in bytes that its subgraphs and defaults unpack to"
            raise exceeded("UNPACKED_BYTES", f"{self.file}, line {line}", what)
