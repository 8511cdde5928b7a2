"""What alignment made use of. The account of each file is worked out from this when it is asked."""

from dataclasses import dataclass, field

from reasoner.graph.pairs import Pair


@dataclass
class Usage:
    """All are nodes that stand for themselves, and were not merged away."""

    classes: set[int] = field(default_factory=set)
    """Those that make an individual one of ours, or subject to one of the `axioms`."""
    properties: set[int] = field(default_factory=set)
    """Those that imply one of ours, and keys that merged individuals."""
    naming: set[int] = field(default_factory=set)
    """The properties that give labels."""
    axioms: set[int] = field(default_factory=set)
    """Restrictions, classes with a key, and lists of disjoint classes, that were applied."""
    shapes: set[int] = field(default_factory=set)

    in_part: set[int] = field(default_factory=set)
    """The properties of the triples below."""
    borrowed: set[tuple[int, int, int]] = field(default_factory=set)
    """Triples that were read for their property's local name. A literal is 0."""
    other_aspects: set[Pair] = field(default_factory=set)
    """Bearers, each with something that inheres in it and is no concern of ours."""
