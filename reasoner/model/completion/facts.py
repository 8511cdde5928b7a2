"""What the user stated, as the facts that the rules of completion and the constraints read.

Individuals are numbers, which clingo handles fastest, and which keeps the user's text out of the
program.
"""

from collections.abc import Callable, Hashable, Iterator

from reasoner.asp.syntax import Term, TermRelation, quote
from reasoner.common import numbers
from reasoner.common.columns import PARAMETERS
from reasoner.common.namespaces import PREFIXES
from reasoner.common.units import AMOUNT_WANTED, amount
from reasoner.graph.graph import CLASSES, LINKS, Graph

_PREFIX = {space: prefix for prefix, space in PREFIXES.items()}
_MOST_WHOLE = 2**31 - 1
"""clingo's integers have 32 bits."""


def _amount(text: str) -> Hashable:
    """A plain whole number stays one, so that the rules can compare it with a cardinality."""
    found = amount(text)
    if found and not found.unit and found.number.denominator == 1 and found.number <= _MOST_WHOLE:
        return int(found.number)
    return found and found.size


_READERS: dict[str, tuple[Callable[[str], Hashable], str]] = {
    **dict.fromkeys(
        ("quantity", "demand", "capacity", "source_capacity"), (_amount, AMOUNT_WANTED)
    ),
    "expected": (numbers.truth, "true or false"),
    "loops": (
        lambda text: text if text in ("sustained", "grounded") else None,
        "sustained or grounded",
    ),
    "id": (lambda text: text if text.strip() and "\x00" not in text else None, "a name"),
}


def stated_facts(graph: Graph) -> Iterator[TermRelation]:
    yield from _classes(graph)
    for name, pairs in graph.links.items():
        yield (f"{_PREFIX[LINKS[name]]}_{name}", 2, pairs)
    for predicate, rows in graph.rows.items():
        yield (predicate, len(rows[0]), rows)
    yield from _values(graph)
    defined = set(graph.store.vocabulary.values())
    yield ("term_used", 1, zip(graph.terms))
    yield ("term_defined", 1, zip(defined.intersection(graph.terms)))


def _classes(graph: Graph) -> Iterator[TermRelation]:
    names: dict[int, Term] = {node: node for pair in graph.disjoint for node in pair}
    names.update(
        (graph.term(name), quote(f"{_PREFIX[space]}:{name}")) for name, space in CLASSES.items()
    )
    signatures: dict[frozenset[int], int] = {}
    typed = [
        (node, signatures.setdefault(classes, len(signatures)))
        for node, classes in graph.types.items()
    ]
    yield ("typed", 2, typed)
    yield (
        "implies",
        2,
        ((n, names[c]) for classes, n in signatures.items() for c in classes if c in names),
    )
    yield ("disjoint", 2, ((names[one], names[other]) for one, other in graph.disjoint))


def _values(graph: Graph) -> Iterator[TermRelation]:
    meanings: dict[Hashable, int] = {}
    sound: list[tuple[Term, ...]] = []
    malformed: list[tuple[Term, ...]] = []
    readers = _READERS | {one.term: (one.read, one.wanted) for one in PARAMETERS.values()}
    for index, (subject, name, text, _) in enumerate(graph.values):
        read, wanted = readers[name]
        meaning = text if (subject, name, text) == ((), "loops", "mixed") else read(text)
        if meaning is None:
            malformed.append((str(subject), quote(name), f"mention({index})", quote(wanted)))
        else:
            number = (
                meaning
                if isinstance(meaning, int)
                else ~meanings.setdefault(meaning, len(meanings))
            )
            sound.append((str(subject), quote(name), number, f"mention({index})"))
    yield ("failure_parameter", 1, ((quote(one.term),) for one in PARAMETERS.values()))
    yield ("value", 4, sound)
    yield ("malformed", 4, malformed)
