"""Names that are one slip from another, and so make a dead end, a new source or a false twin."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property

from reasoner.common.findings import Doubt, Finding, Rename, accepting
from reasoner.common.spelling import is_likelier, slips_among
from reasoner.model.slips.wiring import Wiring


class Misspellings:
    """Finds the warnings about the names of parts, channels, capabilities and resources."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring, self.model = wiring, wiring.system

    def findings(self) -> Iterator[Finding]:
        model, written = self.model, self.wiring.exact | self.model.names.links
        objects = [id for id in model.names.nodes["object"] if id not in written]
        for pair in slips_among(objects):
            yield from self._of_objects(*pair)
        by_part = defaultdict(list)
        for id in model.architecture.component_capabilities:
            if (
                id != model.architecture.bearers[id]
                and model.architecture.bearers[id] not in written
            ):
                by_part[model.architecture.bearers[id]].append(id)
        for part, ids in by_part.items():
            for pair in slips_among(ids) if len(ids) > 1 else ():
                yield from self._of_capabilities(part, *pair)
        for pair in slips_among(id for id in model.names.nodes["resource"] if id not in written):
            yield from self._of_resources(*pair)

    @cached_property
    def _uses(self) -> tuple[Counter[str], Counter[str]]:
        """How often each capability and each object supplies, and how often it needs."""
        model, bearers = self.model, self.model.architecture.bearers
        giving = [id for id, _, _ in model.architecture.dependencies]
        taking = [
            *(id for _, id, _ in model.architecture.dependencies),
            *(id for _, id, _ in model.architecture.outside),
        ]
        gives, takes = (
            Counter(name for id in ids for name in {id, bearers[id]}) for ids in (giving, taking)
        )
        return gives, takes

    def _suspects(self, one: str, other: str) -> list[tuple[str, str]]:
        """Return a pair both ways round, with the likelier slip first."""
        gives, takes = self._uses
        pairs = [(other, one), (one, other)]
        return sorted(pairs, key=lambda p: (is_likelier(*p), gives[p[0]] + takes[p[0]]))

    def _end(self, name: str) -> str | None:
        gives, takes = self._uses
        if not gives[name]:
            return "supplies nothing"
        return None if takes[name] else "is a source that needs nothing"

    def _of_objects(self, one: str, other: str) -> Iterator[Finding]:
        channels, rows = self._channels, self.wiring.outputs
        if (one in channels) != (other in channels):
            return
        if any(row.target == b for a, b in ((one, other), (other, one)) for row in rows.get(a, ())):
            return  # A part does not supply itself.
        for slip, meant in self._suspects(one, other):
            if end := ("is a channel of its own" if slip in channels else self._end(slip)):
                yield self._warning(slip, meant, end, slip, Rename(slip, meant))
                return

    @cached_property
    def _channels(self) -> set[str]:
        return set(self.model.architecture.channels).difference(self.model.architecture.components)

    def _of_capabilities(self, part: str, one: str, other: str) -> Iterator[Finding]:
        for slip, meant in self._suspects(one, other):
            if end := self._end(slip):
                names = (id.removeprefix(f"{part}.") for id in (slip, meant))
                yield self._warning(slip, meant, end, part, Rename(*names))
                return

    def _of_resources(self, one: str, other: str) -> Iterator[Finding]:
        """Two resources that no part has both of cannot be mistaken for each other."""
        handlers = self._handlers
        if parts := handlers[one] & handlers[other]:
            pairs = [(other, one), (one, other)]
            slip, meant = min(pairs, key=lambda p: (is_likelier(*p), len(handlers[p[0]])))
            part = min(handlers[slip] - parts or parts)
            end = f"is another resource at {min(parts)}"
            yield self._warning(slip, meant, end, part, Rename(slip, meant))

    @cached_property
    def _handlers(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for id, resource in (*self.model.architecture.consumes, *self.model.architecture.produces):
            found[resource].add(self.model.architecture.bearers[id])
        return found

    def _warning(self, slip: str, meant: str, end: str, part: str, mend: Rename) -> Finding:
        text = (
            f"'{slip}' {end}, and is one slip from '{meant}'. If they are one, spell them alike. "
            f"If not, give {accepting('similar-names', slip)}."
        )
        doubt = Doubt(f"{slip} is {meant}", (mend,))
        return self.wiring.warning("similar-names", text, part, (slip, meant), doubt)
