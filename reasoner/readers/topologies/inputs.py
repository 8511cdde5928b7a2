"""The arrows into each block. Each is a resource of its own, unless the user calls some
redundant."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterator

from reasoner.common.findings import Finding, finding_at
from reasoner.common.phrases import listed
from reasoner.readers.stated.topology import Edge, UniqueNames
from reasoner.readers.topologies.choices import Redundancy

_DISTINCTION = re.compile(
    r"\d+|\b[a-z]\b|\b(left|right|main|backup|primary|secondary|standby|duty|spare|north|south|east|west|upper|lower)\b"
)


class BlockInputs:
    """The one-way edges of a topology, grouped by the block or function that they supply."""

    def __init__(self, arrows: list[Edge], redundancies: list[Redundancy]) -> None:
        self.redundancies = redundancies
        self.into: dict[tuple[str, str | None], list[Edge]] = defaultdict(list)
        for arrow in arrows:
            self.into[arrow.target, arrow.target_function].append(arrow)
        self.applied: set[str] = set()
        self.needed: dict[str, list[Edge]] = {}
        """For each consumer, the arrows that no option covers."""

    def rows(self) -> Iterator[tuple[Edge, str, int | None]]:
        """Yield each arrow with its resource, and the demand for that."""
        for (block, function), arrows in self.into.items():
            resources, left = UniqueNames(), arrows.copy()
            for redundancy in self.redundancies:
                while group := _one_from_each(left, redundancy):
                    self.applied.add(redundancy.option)
                    names = listed([min(ids) for ids in redundancy.suppliers], 3)
                    suppliers = names.replace(", ", " or ")
                    resource = resources.fresh(f"{group[0].carries or 'supply'} from {suppliers}")
                    for arrow in group:
                        left.remove(arrow)
                        yield arrow, resource, redundancy.enough
            for arrow in left:
                resource = resources.fresh(f"{arrow.carries or 'supply'} from {arrow.source}")
                yield arrow, resource, None
            self.needed[function or block] = left

    def alike(self) -> Iterator[Finding]:
        """Yield a note on suppliers with names that look redundant, such as pump A and pump B."""
        consumers: dict[tuple[str, ...], list[str]] = defaultdict(list)
        places: dict[tuple[str, ...], str] = {}
        for consumer, arrows in self.needed.items():
            stems: dict[str, dict[str, None]] = defaultdict(dict)
            for arrow in (one for one in arrows if one.can_fail):
                words = re.sub(r"[\W_]+", " ", arrow.source.casefold())
                stems[" ".join(_DISTINCTION.sub(" ", words).split())][arrow.source] = None
            for stem, suppliers in stems.items():
                if stem and len(suppliers) > 1:
                    group = tuple(sorted(suppliers))
                    consumers[group].append(consumer)
                    places.setdefault(group, arrows[0].place)
        for group, names in consumers.items():
            option = shlex.quote((";" if "," in "".join(group) else ",").join(group))
            text = (
                f"the inputs of {listed(names)} from {listed(group)} look alike, and are all taken "
                f"as needed. If one is enough, give --redundant {option}, or add :2 to that if it "
                "takes two."
            )
            yield finding_at(places[group], "inputs-look-alike", "note", text, group)


def _one_from_each(arrows: list[Edge], redundancy: Redundancy) -> list[Edge]:
    """Return one arrow from each supplier, or none if a supplier has none left. Where one has
    several, those that carry the same thing go together."""
    group: list[Edge] = []
    for ids in redundancy.suppliers:
        own = [one for one in arrows if {one.source, f"{one.source}.{one.source_function}"} & ids]
        own = [one for one in own if one not in group]
        if not own:
            return []
        alike = (one for one in own if group and one.carries == group[0].carries)
        group.append(next(alike, own[0]))
    return group
