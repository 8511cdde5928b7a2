"""The stated model. Names are as the user wrote them, and numbers are still text."""

from fractions import Fraction
from typing import NamedTuple

from reasoner.readers.files.source import Origin
from reasoner.readers.stated.account import Account, LaterColumns, SetAside
from reasoner.readers.stated.topology import Topology
from reasoner.readers.stated.tree import StatedTree
from reasoner.readers.stated.triples import RdfDocument


class Unnamed(str):
    """A name that no user wrote."""


UNNAMED_RESOURCE = Unnamed("supply")
"""What all connections carry where the input names no resource."""


class Component(NamedTuple):
    """Needed only for one that has a label, or that no connection names."""

    place: str
    name: str
    label: str | None = None


class Capability(NamedTuple):
    """Needed only for one that no connection names."""

    place: str
    component: str
    name: str


class Connection(NamedTuple):
    """`source` supplies `target` with `resource`. With no source, nothing in the model does."""

    place: str
    source: str | None
    target: str
    resource: str
    channel: str | None = None
    source_capability: str | None = None
    target_capability: str | None = None
    demand: str | None = None
    capacity: str | None = None
    both_ways: bool = False
    source_capacity: str | None = None
    via: tuple[str, ...] = ()
    """The components that the channel's input also needs."""
    loop: str | None = None
    """The channel's mark: sustained or grounded."""
    is_perfect: bool = False
    """Whether the channel is a mere attachment, with no event."""
    is_exact: bool = False
    """Whether a program wrote the names, so that none is a list or a slip."""
    attributes: tuple[tuple[str, str], ...] = ()
    """The attribute columns that the row fills in for its channel, each with its cell."""

    def ways(self) -> list["Connection"]:
        return [self, self.reversed()] if self.both_ways else [self]

    def reversed(self) -> "Connection":
        """The way back. What the first target demands is no demand of the first source, and
        likewise for what that delivers."""
        return self._replace(
            source=self.target,
            target=self.source or self.target,
            source_capability=self.target_capability,
            target_capability=self.source_capability,
            demand=None,
            source_capacity=None,
        )


class Part(NamedTuple):
    """Data about whatever `name` stands for."""

    place: str
    name: str
    values: dict[str, str]
    """By column, such as `failure_rate`."""


class Offer(NamedTuple):
    """In a table of options: the option that the row at `place` belongs to."""

    place: str
    option: str
    cost: Fraction | None = None
    unit: str = ""


class StatedModel:
    def __init__(self) -> None:
        self.components: list[Component] = []
        self.capabilities: list[Capability] = []
        self.connections: list[Connection] = []
        self.parts: list[Part] = []
        self.offers: list[Offer] = []
        self.graphs: list[RdfDocument] = []
        self.topologies: list[Topology] = []
        self.assumptions: list[str] = []
        self.loop_meanings: list[str] = []
        """Defaults for `--loops`."""
        self.trees: list[StatedTree] = []
        self.origins: list[Origin] = []
        """The further files that a reader opened."""
        self.accounts: list[Account] = []
        """Those of graphs come later, as only the aligned graph shows which triples matter."""
        self.set_aside: list[SetAside] = []
        self.later_columns: list[LaterColumns] = []

    def add(self, other: "StatedModel") -> None:
        for name, items in vars(other).items():
            getattr(self, name).extend(items)

    @property
    def has_rows(self) -> bool:
        return bool(self.components or self.capabilities or self.connections)

    @property
    def has_architecture(self) -> bool:
        return self.has_rows or bool(self.graphs or self.topologies)
