"""Write what the user stated as the facts that the rules of completion and the constraints read.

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
    """Return what equal amounts have in common. A plain whole number stays one, so that the rules
    can compare it with a cardinality."""
    found = amount(text)
    if found and not found.unit and found.number.denominator == 1 and found.number <= _MOST_WHOLE:
        return int(found.number)
    return found and found.size


_AMOUNTS = ("quantity", "demand", "capacity", "source_capacity")
_MARKS = {"sustained": "sustained", "grounded": "grounded"}
_READERS: dict[str, tuple[Callable[[str], Hashable], str]] = {
    **dict.fromkeys(_AMOUNTS, (_amount, AMOUNT_WANTED)),
    "expected": (numbers.truth, "true or false"),
    "loops": (_MARKS.get, "sustained or grounded"),
    "id": (lambda text: text if text.strip() and "\x00" not in text else None, "a name"),
}


def stated_facts(graph: Graph) -> Iterator[TermRelation]:
    """Yield the name, the arity and the rows of each predicate that describes a graph."""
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
    for name, space in CLASSES.items():
        names[graph.term(name)] = quote(f"{_PREFIX[space]}:{name}")
    numbered: dict[frozenset[int], int] = {}
    typed = [(node, numbered.setdefault(kind, len(numbered))) for node, kind in graph.types.items()]
    yield ("typed", 2, typed)
    implied = ((n, names[one]) for kind, n in numbered.items() for one in kind if one in names)
    yield ("implies", 2, implied)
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
            if not isinstance(meaning, int):
                meaning = ~meanings.setdefault(meaning, len(meanings))
            sound.append((str(subject), quote(name), meaning, f"mention({index})"))
    yield ("failure_parameter", 1, ((quote(one.term),) for one in PARAMETERS.values()))
    yield ("value", 4, sound)
    yield ("malformed", 4, malformed)
