"""The owlready2 world that holds our ontology and the user's graph.

Triples go in through owlready2's bulk loader and come out by full IRI. `Ontology.load` and the
attributes of entities are avoided on purpose: the first downloads imports and runs Python modules
that a file names, and the second hides values that a check has to see.
"""

import json
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from reasoner.common.columns import COLUMN_OF_TERM
from reasoner.common.namespaces import CIGR, RDF
from reasoner.common.resources import ONTOLOGY
from reasoner.readers.rdf.terms import DroppedTriples
from reasoner.readers.stated.account import Omission
from reasoner.readers.stated.triples import RdfDocument

Pair = tuple[int, int]
_ROWS_AT_ONCE = 20_000
_INDEXES = {"index_objs_sp": "objs(s,p)", "index_objs_c": "objs(c)"}
"""owlready2 needs these to open and close a file, and we never do."""


class Pairs:
    """The pairs of nodes that one property joins. Two arrays take a seventh of the memory of a list
    of tuples."""

    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        self.subjects, self.values = array("i"), array("i")
        self.extend(pairs)

    def __iter__(self) -> Iterator[Pair]:
        return zip(self.subjects, self.values, strict=True)

    def __len__(self) -> int:
        return len(self.subjects)

    def append(self, pair: Pair) -> None:
        """Add one subject with its value."""
        self.subjects.append(pair[0])
        self.values.append(pair[1])

    def extend(self, pairs: Iterable[Pair]) -> None:
        """Add pairs, in bulk if they are arrays too."""
        if isinstance(pairs, Pairs):
            self.subjects += pairs.subjects
            self.values += pairs.values
        else:
            for pair in pairs:
                self.append(pair)


class Literal(NamedTuple):
    """The subject and the value of a triple whose value is text or a number."""

    subject: int
    text: str
    tag: str
    """The datatype's IRI, or `@language`."""
    file: str


class Row(NamedTuple):
    """One triple, with the file that states it."""

    file: str
    subject: int
    predicate: int
    value: int
    """0 for a literal."""


class Store:
    """A store of triples. Its nodes are numbers: positive for IRIs, negative for blank nodes."""

    def __init__(self) -> None:
        import owlready2

        self._world = owlready2.World()
        self._database = self._world.graph.db
        # No triple is looked up by its value, and keeping this index up slows loading by a third.
        self._sql("DROP INDEX index_objs_op")
        self._files: dict[int, str] = {}
        self.left_out: dict[str, list[Omission]] = {}
        """What the reader of each file did not hand on."""
        own = self._context("the built-in ontology")
        with ONTOLOGY.open("rb") as stream:
            own.parse(stream, format="rdfxml")
        for term in COLUMN_OF_TERM:  # A column works before the ontology describes its term.
            self._world._abbreviate(CIGR + term)
        self._own = own.c
        # A new world declares an ontology of its own, which no input stated.
        self._sql("DELETE FROM objs WHERE c != ?", (self._own,))
        self.vocabulary = {iri: node for node, iri in self.iris().items()}
        """The terms of our ontology, and those of RDF and OWL."""

    def __getstate__(self) -> dict[str, Any]:
        """Return the store as its database, for another process that only reads it."""
        self._database.commit()
        state = vars(self) | {"_database": self._database.serialize()}
        state.pop("_world", None)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        import sqlite3

        vars(self).update(state)
        self._database = sqlite3.connect(":memory:", check_same_thread=False)
        self._database.deserialize(state["_database"])

    def _sql(self, query: str, arguments: tuple[object, ...] = ()) -> Any:
        return self._database.execute(query, arguments)

    def _context(self, name: str) -> Any:
        for index, columns in _INDEXES.items():
            self._sql(f"CREATE INDEX IF NOT EXISTS {index} ON {columns}")
        context = self._world.get_ontology(f"urn:cig-reason:input:{len(self._files)}#").graph
        self._files[context.c] = name
        return context

    def load(self, document: RdfDocument) -> None:
        """Add the triples of one file or endpoint."""
        context = self._context(document.source.name)
        insert_links, insert_literals, *_ = context.import_triples_from_queue(None)
        for number, batch in enumerate(document.batches):
            if isinstance(batch, DroppedTriples):
                self.left_out.setdefault(document.source.name, []).append(batch.omission)
            if number == 1:  # The file is large, and loads much faster without them.
                for index in _INDEXES:
                    self._sql(f"DROP INDEX {index}")
            insert_links(batch.links)
            insert_literals(batch.literals)
        # Of what the loader's last step does, only this matters here.
        self._sql("UPDATE store SET current_resource = (SELECT max(storid) FROM resources)")

    def iris(self) -> dict[int, str]:
        """Return the IRI of each node that has one."""
        return dict(self._sql("SELECT storid, iri FROM resources"))

    def values_of(self, predicate: str) -> list[tuple[str, str, str]]:
        """Return the file, subject and value of each use of a property whose values are IRIs."""
        rows = self._sql(
            "SELECT c, coalesce(subject.iri, ''), value.iri FROM objs"
            " LEFT JOIN resources subject ON subject.storid = s JOIN resources value ON "
            "value.storid = o"
            " WHERE p = (SELECT storid FROM resources WHERE iri = ?)",
            (predicate,),
        )
        return [(self._files[context], subject, value) for context, subject, value in rows]

    def instances_of(self, kind: str) -> list[str]:
        """Return the IRIs of the stated instances of a class in the vocabulary."""
        rows = self._sql(
            "SELECT iri FROM objs JOIN resources ON storid = s WHERE p = ? AND o = ?",
            (self.vocabulary[RDF + "type"], self.vocabulary[kind]),
        )
        return [iri for (iri,) in rows]

    def links(self, own: bool = True) -> dict[int, Pairs]:
        """Return subjects and values, by property. `own` includes our ontology."""
        found: dict[int, Pairs] = defaultdict(Pairs)
        # Some thousands of rows as three lists of text come much faster than the rows themselves.
        query = (
            "SELECT group_concat(p), group_concat(s), group_concat(o) FROM objs"
            " WHERE rowid BETWEEN ? AND ? AND (? OR c != ?)"
        )
        ((last,),) = self._sql("SELECT max(rowid) FROM objs")
        for first in range(0, last + 1, _ROWS_AT_ONCE):
            (texts,) = self._sql(query, (first, first + _ROWS_AT_ONCE - 1, own, self._own))
            columns = (json.loads(f"[{text or ''}]") for text in texts)
            for predicate, subject, value in zip(*columns, strict=True):
                pairs = found[predicate]
                pairs.subjects.append(subject)
                pairs.values.append(value)
        return found

    def literals(self, iris: dict[int, str]) -> dict[int, list[Literal]]:
        """Return the user's literals, by property."""
        found: dict[int, list[Literal]] = defaultdict(list)
        query = "SELECT p, s, o, d, c FROM datas WHERE c != ?"
        for predicate, subject, text, tag, context in self._sql(query, (self._own,)):
            literal = Literal(subject, text, iris.get(tag, tag), self._files[context])
            found[predicate].append(literal)
        return found

    def mentions(self, nodes: Collection[int]) -> Iterator[tuple[int, str]]:
        """Yield each node with the files that mention it: first as a subject, then in any way."""
        for query in ("s, c FROM quads", "o, c FROM objs", "p, c FROM quads"):
            for node, context in self._sql(f"SELECT DISTINCT {query} WHERE c != ?", (self._own,)):
                if node in nodes:
                    yield node, self._files[context]

    def counts(self) -> Iterator[tuple[str, int, int, int]]:
        """Yield the file, the property, the class if that is `rdf:type` or else 0, and the number
        of the user's distinct triples. Only the table of literals keeps out repeats by itself."""
        rows = self._sql(
            "SELECT c, p, CASE p WHEN ?1 THEN o ELSE 0 END AS kind, count(DISTINCT (s << 32) + o)"
            " FROM objs NOT INDEXED WHERE c != ?2 GROUP BY c, p, kind"
            " UNION ALL SELECT c, p, 0, count(*) FROM datas WHERE c != ?2 GROUP BY c, p",
            (self.vocabulary[RDF + "type"], self._own),
        )
        for context, predicate, kind, number in rows:
            yield self._files[context], predicate, kind, number

    def rows(self, predicates: Collection[int], values: Collection[int] = ()) -> list[Row]:
        """Return the user's distinct triples with these properties and, if given, these values."""
        if not predicates:
            return []
        where = f"c != {self._own} AND p IN ({','.join(map(str, predicates))})"
        query = f"SELECT DISTINCT c, s, p, o FROM objs WHERE {where}"
        if values:
            query += f" AND o IN ({','.join(map(str, values))})"
        else:
            query += f" UNION ALL SELECT c, s, p, 0 FROM datas WHERE {where}"
        return [Row(self._files[c], s, p, o) for c, s, p, o in self._sql(query)]

    def user_files(self) -> list[str]:
        """Return the names of the files and endpoints that were loaded."""
        return [name for context, name in self._files.items() if context != self._own]
