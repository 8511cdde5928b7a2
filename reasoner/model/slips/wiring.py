"""The model as its author sees it: which part supplies which with what."""

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cache, cached_property
from typing import NamedTuple

from reasoner.common.findings import Doubt, Finding
from reasoner.common.spelling import stem
from reasoner.model.system import System

_MOST_ON_A_BUS = 16


class Row(NamedTuple):
    """One part supplies another with a resource."""

    source: str
    target: str
    resource: str
    channel: str


class Wiring:
    """Holds the rows between a model's parts, and places a warning about them."""

    def __init__(self, system: System) -> None:
        self.system, self.stem = system, cache(stem)
        self.exact = system.graph.exact_names

    @cached_property
    def rows(self) -> list[Row]:
        """A large bus gives none, as it would give one for each pair of its ends."""
        bearers = self.system.architecture.bearers
        return [
            Row(bearers[source], bearers[target], line.resource, line.channel)
            for line, sources, targets in self.system.architecture.connections()
            if len(sources) == 1
            or len(targets) == 1
            or len(sources) * len(targets) <= _MOST_ON_A_BUS
            for source in sources
            for target in targets
        ]

    @cached_property
    def inputs(self) -> dict[str, list[Row]]:
        """The rows into each part."""
        return self._rows_by(lambda row: row.target)

    @cached_property
    def outputs(self) -> dict[str, list[Row]]:
        """The rows out of each part."""
        return self._rows_by(lambda row: row.source)

    def _rows_by(self, end: Callable[[Row], str]) -> dict[str, list[Row]]:
        found = defaultdict(list)
        for row in self.rows:
            found[end(row)].append(row)
        return dict(found)

    def warning(
        self, code: str, text: str, part: str, subjects: Collection[str], doubt: Doubt | None
    ) -> Finding:
        """Return a warning at the first row, or else the file, that names a part."""
        graph, node = self.system.graph, self.system.names.nodes["object"][part]
        place = graph.row_places.get(node) or next(iter(graph.places([node])[node]), "the model")
        return Finding(code, "warning", f"{place}: {text}", tuple(subjects), (place,), doubt=doubt)
