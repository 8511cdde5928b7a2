"""The completed model as facts, for the rules of analysis and for users' programs."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from reasoner.asp.syntax import Term, TermRelation, facts
from reasoner.common.options.groups import Level, Loops
from reasoner.model.architecture import Architecture

Relation = tuple[str, int, Iterable[tuple[str | int, ...]]]
"""A predicate, its arity and its rows. A row's strings are ids, and its numbers are amounts."""


class BoundaryConditions(NamedTuple):
    """The modelling options, with every default filled in and every name resolved to an id."""

    by: Level
    loops: Loops
    loops_chosen: bool
    channel_supply: Literal["any", "all"]
    unsupplied: Literal["fail", "external"]
    perfect_kinds: tuple[str, ...] = ()
    perfect: tuple[str, ...] = ()
    perfect_objects: tuple[str, ...] = ()
    erroneous: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()
    failed_objects: tuple[str, ...] = ()
    lasting: frozenset[str] = frozenset()
    """The stores that last the whole mission."""
    stores_drain: bool = False
    """Whether a store is followed through time, as in a simulation."""


def option_rows(conditions: BoundaryConditions) -> list[tuple[str, str]]:
    options = [(name, getattr(conditions, name)) for name in ("by", "channel_supply", "unsupplied")]
    return options + [("perfect", kind) for kind in conditions.perfect_kinds]


def option_facts(conditions: BoundaryConditions) -> str:
    return facts("option", 2, option_rows(conditions), 1)


def failure_relations(
    model: Architecture, conditions: BoundaryConditions, tops: Iterable[str]
) -> Iterator[Relation]:
    """What the rules of failure read, apart from `supplies/3`, the options, and what
    reasoner/model/supply/ finds."""
    yield "top", 1, zip(tops)
    yield "component", 1, zip(model.components)
    yield "bearer", 2, model.bearers.items()
    yield "consumes", 2, model.consumes
    yield "channel_input", 3, (line[:3] for line in model.lines)
    yield "channel_output", 3, ((line.channel, line.resource, line.output) for line in model.lines)
    yield "via", 3, ((input, carrier, passage) for carrier, input, passage in model.carriers)
    yield (
        "unnamed",
        1,
        zip(sorted(model.names.links) if "links" in conditions.perfect_kinds else ()),
    )
    yield "attachment", 1, zip(sorted(model.perfect_channels))
    yield "store", 2, sorted(model.stored)
    yield "lasts_mission", 1, zip(sorted(conditions.lasting))
    yield "prevents", 2, model.prevents
    yield "mode", 1, zip(model.modes)
    yield "prevents", 2, ((id, one) for id, mode in model.modes.items() for one in mode.stops)
    yield "replaced", 1, zip(model.replaced)
    yield "replaced_object", 1, zip(model.replaced_objects)
    yield "affects", 2, model.affects + model.group_effects
    yield "affects_object", 2, model.affects_objects
    yield "outside", 3, model.outside
    yield "erroneous", 1, zip(conditions.erroneous)
    yield "failed", 1, zip(conditions.failed)
    yield "failed_object", 1, zip(conditions.failed_objects)
    yield "perfect", 1, zip(conditions.perfect)
    yield "perfect_object", 1, zip(conditions.perfect_objects)


def interface_relations(model: Architecture) -> Iterator[Relation]:
    """What rules/dependency.lp derives `supplies/3` from."""
    lines = model.line_of
    yield (
        "feeds",
        2,
        ((supplier, input) for supplier, input, _ in model.supplies if supplier not in lines),
    )
    yield (
        "draws",
        2,
        (
            (capability, output)
            for output, capability, _ in model.supplies
            if capability not in lines
        ),
    )


def descriptive_relations(model: Architecture) -> Iterator[Relation]:
    """The rest of the documented predicates. A channel's input consumes, and its output
    produces."""
    yield "channel", 1, zip(model.channels)
    yield "capability", 1, zip(model.bearers)
    yield "consumes", 2, ((line.input, line.resource) for line in model.lines)
    yield "produces", 2, [*model.produces, *((line.output, line.resource) for line in model.lines)]


def in_terms(relations: Iterable[Relation], term: Callable[[str], Term]) -> Iterator[TermRelation]:
    """With each id as the term that `term` gives."""
    for predicate, arity, rows in relations:
        columns = [c if isinstance(c[0], int) else map(term, c) for c in zip(*rows, strict=True)]
        yield predicate, arity, zip(*columns, strict=True)


def write(
    relations: Iterable[Relation], term: Callable[[str], Term], per_line: int = 200
) -> Iterator[str]:
    return (facts(*relation, per_line) for relation in in_terms(relations, term))
