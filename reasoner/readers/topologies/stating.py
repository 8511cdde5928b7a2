"""State topologies as components and connections, under the options that say how to read them."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from reasoner.common.digraph import reachable
from reasoner.common.findings import Finding, finding_at
from reasoner.common.options.groups import Reading
from reasoner.common.phrases import counted, listed
from reasoner.readers.stated.model import Capability, Component, Connection, StatedModel
from reasoner.readers.stated.topology import Edge, Topology, UniqueNames
from reasoner.readers.topologies.choices import Selection
from reasoner.readers.topologies.inputs import BlockInputs


def state_topologies(model: StatedModel, options: Reading, findings: list[Finding]) -> None:
    """Add the components, connections and assumptions of the model's topologies to it."""
    topologies = model.topologies
    findings += _unused_options(topologies, options)
    if not topologies:
        return
    choices, channels, applied = Selection(topologies, options), UniqueNames(), set()
    channels.taken.update(block.name for one in topologies for block in one.blocks)
    for topology in topologies:
        converter = _Converter(topology, choices, options, findings)
        converter.add_to(model, channels)
        applied |= converter.applied
    findings[:] = [
        one
        for one in findings
        if one.code != "opened-by-control" or not choices.ignored.issuperset(one.subjects)
    ]
    shut = {name for one in topologies for edge in one.edges for name in edge.shut_by}
    shut.update(block.name for one in topologies for block in one.blocks if block.is_shut)
    if choices.available and choices.available.isdisjoint(shut):
        chosen = listed(sorted(choices.available))
        text = f"--available has no effect, as none of these is shut: {chosen}."
        findings.append(Finding("unused-option", "warning", text))
    for one in choices.redundancies:
        if one.suppliers and one.option not in applied:
            text = (
                f"--redundant {one.option} has no effect, as no block has an arrow from each of "
                "them that no earlier --redundant took. It covers no rows of a table."
            )
            findings.append(Finding("unused-option", "warning", text))
    for what, names in (
        ("Left out", choices.ignored),
        ("Taken as origins", choices.origins),
        ("Taken as available", choices.available),
    ):
        model.assumptions += [f"{what}: {listed(sorted(names), 50)}."] if names else []
    model.assumptions += [
        f"Of {listed([min(ids) for ids in one.suppliers], 50)}, any {one.enough} will do."
        for one in choices.redundancies
    ]


def _unused_options(topologies: list[Topology], options: Reading) -> Iterator[Finding]:
    kinds = {one.kind for one in topologies}
    usable = {
        "scope": any(one.took_scope for one in topologies),
        "arrows": "diagram" in kinds,
        **dict.fromkeys(("origin", "ignore", "available", "redundant"), bool(kinds)),
    }
    for name, is_usable in usable.items():
        if not is_usable and not options.is_default(name):
            text = f"--{name} has no effect, as no input is of a format that it is for."
            yield Finding("unused-option", "warning", text)


class _Converter:
    def __init__(
        self, topology: Topology, choices: Selection, options: Reading, findings: list[Finding]
    ) -> None:
        self.topology, self.choices, self.findings = topology, choices, findings
        self.blocks = {
            block.name: block
            for block in topology.blocks
            if block.name not in choices.ignored
            and (not block.is_shut or block.name in choices.available)
        }
        stated_origins = {name for name, block in self.blocks.items() if block.is_origin}
        self.origins = choices.origins | stated_origins
        arrows = options.arrows if topology.kind == "diagram" else "supply"
        edges = [_turned(edge, arrows) for edge in topology.edges if self._counts(edge)]
        self.edges = [one for edge in edges if (one := self._away_from_origins(edge))]
        self.applied: set[str] = set()

    def _counts(self, edge: Edge) -> bool:
        ends = _names(edge.source, edge.source_function) + _names(edge.target, edge.target_function)
        return (
            self.choices.ignored.isdisjoint((edge.name, *ends, *edge.shut_by))
            and self.choices.available.issuperset(edge.shut_by)
            and edge.source in self.blocks
            and edge.target in self.blocks
        )

    def _away_from_origins(self, edge: Edge) -> Edge | None:
        """Return the edge, turned away from an origin, or None if it supplies nothing."""
        if edge.is_two_way and self._ends_at_origin(edge):
            edge = _reversed(edge)
        is_loop = (edge.source, edge.source_function) == (edge.target, edge.target_function)
        return None if is_loop or self._ends_at_origin(edge) else edge

    def _ends_at_origin(self, edge: Edge) -> bool:
        return not self.origins.isdisjoint(_names(edge.target, edge.target_function))

    def add_to(self, model: StatedModel, channels: UniqueNames) -> None:
        topology = self.topology
        for block in self.blocks.values():
            model.components.append(Component(block.place, block.name, block.label))
            for function in block.functions:
                if f"{block.name}.{function}" not in self.choices.ignored:
                    model.capabilities.append(Capability(block.place, block.name, function))
        votes = self.choices.redundancies  # A vote counts channels, so it needs them apart.
        edges = _with_channel_names(self.edges, channels, all(one.enough <= 1 for one in votes))
        self.findings += _split_segments(edges) if votes else ()
        model.assumptions += topology.assumptions
        self._report_shut()
        if topology.kind == "network":
            model.loop_meanings.append("grounded")
            model.connections += self._network(edges)
            return
        model.assumptions.append(
            f"In {topology.file}, every input of a block is needed, except as --redundant says."
        )
        inputs = BlockInputs(
            [edge for edge in edges if not edge.is_two_way], self.choices.redundancies
        )
        model.connections += [_connection(*row) for row in inputs.rows()]
        model.connections += self._two_way([edge for edge in edges if edge.is_two_way])
        self.findings += inputs.alike()
        self.applied = inputs.applied

    def _report_shut(self) -> None:
        topology, choices = self.topology, self.choices
        shut = {name: edge.place for edge in topology.edges for name in edge.shut_by}
        shut |= {block.name: block.place for block in topology.blocks if block.is_shut}
        if names := [name for name in shut if name not in choices.available | choices.ignored]:
            text = (
                f"left out as shut, open or out of service: {listed(names)}. "
                "--available NAME counts one."
            )
            self.findings.append(finding_at(shut[names[0]], "left-out", "note", text, names))

    def _link(self, edge: Edge) -> Connection:
        """Return an edge that carries the topology's resource. None runs back into an origin."""
        is_two_way = edge.is_two_way and edge.source not in self.origins
        return _connection(edge._replace(is_two_way=is_two_way), self.topology.resource)

    def _network(self, edges: list[Edge]) -> Iterator[Connection]:
        resource, origins = self.topology.resource, self.origins
        fed = {edge.target for edge in edges}
        fed.update(edge.source for edge in edges if edge.is_two_way)
        yield from map(self._link, edges)
        for name, block in self.blocks.items():
            if name not in fed and name not in origins:
                yield Connection(block.place, None, name, resource, is_exact=True)
        reached = _reached(origins, edges)
        if cut_off := [name for name in self.blocks if name in fed and name not in reached]:
            self._ask_for_origin(cut_off, "no path leads from an origin to")

    def _two_way(self, edges: list[Edge]) -> Iterator[Connection]:
        """Yield the connections of two-way edges. One to a dead end can supply only that end."""
        resource, reached = self.topology.resource, _reached(self.origins, edges)
        live = [edge for edge in edges if edge.source in reached]
        yield from map(self._link, _towards_dead_ends(live, self.origins))
        ends = {}
        for edge in edges:
            for end in ((edge.source, edge.source_function), (edge.target, edge.target_function)):
                if end[0] not in reached:
                    ends[end] = edge.place
        for (block, function), place in ends.items():
            unfed = Connection(place, None, block, resource, is_exact=True)
            yield unfed._replace(target_capability=function)
        if names := list(dict.fromkeys(end for end, _ in ends)):
            self._ask_for_origin(names, "two-way edges do not say where the supply comes from for")

    def _ask_for_origin(self, names: list[str], problem: str) -> None:
        place = self.blocks[names[0]].place
        text = (
            f"{problem} {listed(names)}, so {counted(len(names), 'block is', 'blocks are')} in "
            "error from the start. Name what needs no supply, with --origin."
        )
        self.findings.append(finding_at(place, "no-origin", "warning", text, names))


def _names(block: str, function: str | None) -> tuple[str, ...]:
    return (block, f"{block}.{function}") if function else (block,)


def _reversed(edge: Edge) -> Edge:
    return edge._replace(
        source=edge.target,
        target=edge.source,
        source_function=edge.target_function,
        target_function=edge.source_function,
    )


def _turned(edge: Edge, arrows: str) -> Edge:
    if arrows == "need":
        return _reversed(edge)
    return edge._replace(is_two_way=edge.is_two_way or arrows == "both")


def _connection(edge: Edge, resource: str, demand: int | None = None) -> Connection:
    return Connection(
        edge.place,
        edge.source,
        edge.target,
        resource,
        edge.name,
        edge.source_function,
        edge.target_function,
        demand=str(demand) if demand and demand > 1 else None,
        both_ways=edge.is_two_way,
        is_perfect=not edge.can_fail,
        is_exact=True,
    )


def _reached(origins: set[str], edges: list[Edge]) -> set[str]:
    onward: dict[str, list[str]] = defaultdict(list)
    for edge in edges:
        onward[edge.source].append(edge.target)
        if edge.is_two_way:
            onward[edge.target].append(edge.source)
    return set(reachable(onward, origins))


def _towards_dead_ends(edges: list[Edge], origins: set[str]) -> list[Edge]:
    touching: dict[str, set[int]] = {}
    for index, edge in enumerate(edges):
        for end in (edge.source, edge.target):
            touching.setdefault(end, set()).add(index)
    result, queue = list(edges), list(touching)
    for name in queue:
        if len(touching[name]) == 1 and name not in origins:
            index = touching[name].pop()
            edge = edges[index] if edges[index].target == name else _reversed(edges[index])
            result[index] = edge._replace(is_two_way=False)
            touching[edge.source].discard(index)
            queue.append(edge.source)
    return result


def _with_channel_names(edges: list[Edge], channels: UniqueNames, may_share: bool) -> list[Edge]:
    """Return the edges, each with the name of its channel. Edges along the same segments share one
    if `may_share`. The first unnamed edge between two blocks stays unnamed, and so is a link."""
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


def _split_segments(edges: list[Edge]) -> Iterator[Finding]:
    """Yield a warning of segments that are in several channels: one fault of such a segment is
    taken for several, which redundancy can hide."""
    channels: dict[str, dict[object, str]] = defaultdict(dict)
    for edge in edges:
        for segment in edge.passes:
            channels[segment][edge.name or edge] = edge.place
    if split := [segment for segment, some in channels.items() if len(some) > 1]:
        place = next(iter(channels[split[0]].values()))
        text = (
            "each of these connections is in several channels, which are taken to fail "
            f"apart: {listed(split)}. If one can fail, make it a part."
        )
        yield finding_at(place, "import-guessed", "warning", text)
