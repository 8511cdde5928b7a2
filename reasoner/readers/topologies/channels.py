"""Which channel each edge is. Edges along just the same stretches are one."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from reasoner.common.findings import Finding
from reasoner.common.phrases import listed
from reasoner.readers.stated.topology import Edge, Names


def named(edges: list[Edge], channels: Names, may_share: bool) -> list[Edge]:
    """The first unnamed edge between two blocks stays unnamed, and so is a link."""
    uses = Counter(edge.passes for edge in edges if may_share and not edge.is_two_way)
    shared: dict[tuple[str, ...], str] = {}

    def name(edge: Edge) -> str | None:
        if edge.passes and uses[edge.passes] > 1 and not edge.is_two_way:
            if edge.passes not in shared:
                shared[edge.passes] = channels.fresh(edge.name or edge.passes[0])
            return shared[edge.passes]
        default = f"{edge.source}->{edge.target}"
        fresh = channels.fresh(edge.name or default)
        return None if not edge.name and fresh == default else fresh

    return [edge._replace(name=name(edge)) for edge in edges]


def split_stretches(edges: list[Edge]) -> Iterator[Finding]:
    """One fault of a stretch in several channels is taken for several, which redundancy can
    hide."""
    channels: dict[str, dict[object, str]] = defaultdict(dict)
    for edge in edges:
        for stretch in edge.passes:
            channels[stretch][edge.name or edge] = edge.place
    if split := [stretch for stretch, some in channels.items() if len(some) > 1]:
        place = next(iter(channels[split[0]].values()))
        text = (
            f"{place}: each of these connections is in several channels, which are taken to fail "
            f"apart: {listed(split)}. If one can fail, make it a part."
        )
        yield Finding("import-guessed", "warning", text, (), (place,))
