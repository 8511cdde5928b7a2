"""Blocks and edges, as another tool's model has them. It does not say which inputs are
redundant."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Block(NamedTuple):
    """A node of a topology, which becomes a component."""

    place: str
    name: str
    """Its id, which no other block has. `UniqueNames` helps with that."""
    label: str | None = None
    is_origin: bool = False
    """Whether it needs no supply. Outside a network, any block with no input is an origin."""
    functions: tuple[str, ...] = ()
    """Its capabilities. If it has any, each of its edges names one."""
    is_shut: bool = False


class Edge(NamedTuple):
    """A line from one block to another, which becomes a connection."""

    place: str
    source: str
    target: str
    name: str | None = None
    """Edges with one name are still different channels, and get a suffix."""
    is_two_way: bool = False
    carries: str | None = None
    """What flows, if the file says so."""
    source_function: str | None = None
    target_function: str | None = None
    can_fail: bool = True
    """False for a mere attachment or deployment, which is no event."""
    shut_by: tuple[str, ...] = ()
    """It counts only if `--available` names all of these: itself, or the switches that cut it."""
    passes: tuple[str, ...] = ()
    """The segments that it is made of, which other edges may share."""


@dataclass
class Topology:
    """The blocks and edges of one network, diagram or architecture model."""

    file: str
    kind: Literal["network", "diagram", "architecture"]
    """What the file is. `--arrows` turns only the edges of a diagram."""
    resource: str = "connection"
    """What a network carries, or what two-way edges do elsewhere."""
    blocks: list[Block] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    """Sentences for the scope of every result."""
    took_scope: bool = False
    """Whether the format has anything for `--scope` to choose."""


class UniqueNames:
    """Gives out names that differ: a second `Pump` becomes `Pump (2)`."""

    def __init__(self) -> None:
        self.taken: set[str] = set()
        self._copies: dict[str, int] = {}

    def fresh(self, wish: str) -> str:
        """Return `wish`, with a number after it if it is taken, and reserve the result."""
        name = wish = " ".join(wish.split())
        while name in self.taken:
            self._copies[wish] = self._copies.get(wish, 1) + 1
            name = f"{wish} ({self._copies[wish]})"
        self.taken.add(name)
        return name
