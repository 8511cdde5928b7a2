"""State topologies as components and connections, under the options that say how to read them."""

from collections.abc import Iterator

from reasoner.common.findings import Finding
from reasoner.common.options.groups import Reading
from reasoner.common.phrases import counted, listed
from reasoner.readers.stated.model import Capability, Component, Connection, StatedModel
from reasoner.readers.stated.topology import Edge, Names, Topology
from reasoner.readers.topologies.channels import named, split_stretches
from reasoner.readers.topologies.choices import Choices
from reasoner.readers.topologies.inputs import Inputs

_EVERY_INPUT = "In {}, every input of a block is needed, except as --redundant says."


def state_topologies(model: StatedModel, options: Reading, findings: list[Finding]) -> None:
    topologies = model.topologies
    findings += _unused_options(topologies, options)
    if not topologies:
        return
    choices, channels, applied = Choices(topologies, options), Names(), set()
    channels.taken.update(block.name for one in topologies for block in one.blocks)
    for topology in topologies:
        stating = _Stating(topology, choices, options, findings)
        stating.add_to(model, channels)
        applied |= stating.applied
    findings[:] = [
        one
        for one in findings
        if one.code != "opened-by-control" or not choices.ignored.issuperset(one.subjects)
    ]
    shut = {name for one in topologies for edge in one.edges for name in edge.shut_by}
    shut.update(block.name for one in topologies for block in one.blocks if block.is_shut)
    if choices.available and choices.available.isdisjoint(shut):
        text = (
            "--available has no effect, as none of these is shut: "
            f"{listed(sorted(choices.available))}."
        )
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


class _Stating:
    def __init__(
        self, topology: Topology, choices: Choices, options: Reading, findings: list[Finding]
    ) -> None:
        self.topology, self.choices, self.findings = topology, choices, findings
        self.blocks = {
            block.name: block
            for block in topology.blocks
            if block.name not in choices.ignored
            and (not block.is_shut or block.name in choices.available)
        }
        self.origins = choices.origins | {
            name for name, one in self.blocks.items() if one.is_origin
        }
        arrows = options.arrows if topology.kind == "diagram" else "supply"
        edges = [_turned(edge, arrows) for edge in topology.edges if self._counts(edge)]
        self.edges = [one for edge in edges if (one := self._away_from_origins(edge))]
        self.applied: set[str] = set()

    def _counts(self, edge: Edge) -> bool:
        ends = {
            edge.name,
            *_names(edge.source, edge.source_function),
            *_names(edge.target, edge.target_function),
        }
        return (
            self.choices.ignored.isdisjoint((*ends, *edge.shut_by))
            and self.choices.available.issuperset(edge.shut_by)
            and edge.source in self.blocks
            and edge.target in self.blocks
        )

    def _away_from_origins(self, edge: Edge) -> Edge | None:
        if edge.is_two_way and not self.origins.isdisjoint(
            _names(edge.target, edge.target_function)
        ):
            edge = _reversed(edge)
        is_idle = not self.origins.isdisjoint(_names(edge.target, edge.target_function))
        return (
            None
            if is_idle or (edge.source, edge.source_function) == (edge.target, edge.target_function)
            else edge
        )

    def add_to(self, model: StatedModel, channels: Names) -> None:
        topology = self.topology
        for block in self.blocks.values():
            model.components.append(Component(block.place, block.name, block.label))
            functions = (
                one for one in block.functions if f"{block.name}.{one}" not in self.choices.ignored
            )
            model.capabilities += [Capability(block.place, block.name, one) for one in functions]
        votes = self.choices.redundancies  # A vote counts channels, so it needs them apart.
        edges = named(self.edges, channels, may_share=all(one.enough <= 1 for one in votes))
        self.findings += split_stretches(edges) if votes else ()
        model.assumptions += topology.assumptions
        self._report_shut()
        if topology.kind == "network":
            model.loop_meanings.append("grounded")
            model.connections += self._network(edges)
            return
        model.assumptions.append(_EVERY_INPUT.format(topology.file))
        inputs = Inputs([edge for edge in edges if not edge.is_two_way], self.choices.redundancies)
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
                f"{shut[names[0]]}: left out as shut, open or out of service: {listed(names)}. "
                "--available NAME counts one."
            )
            self.findings.append(Finding("left-out", "note", text, tuple(names), (shut[names[0]],)))

    def _network(self, edges: list[Edge]) -> Iterator[Connection]:
        resource, origins = self.topology.resource, self.origins
        fed = {edge.target for edge in edges}
        fed.update(edge.source for edge in edges if edge.is_two_way)
        for edge in edges:
            yield _connection(
                edge._replace(is_two_way=edge.is_two_way and edge.source not in origins), resource
            )
        for name, block in self.blocks.items():
            if name not in fed and name not in origins:
                yield Connection(block.place, None, name, resource, is_exact=True)
        reached = _reached(origins, edges)
        if cut_off := [name for name in self.blocks if name in fed and name not in reached]:
            self._ask_for_origin(cut_off, "no path leads from an origin to")

    def _two_way(self, edges: list[Edge]) -> Iterator[Connection]:
        """An edge to a dead end can only ever supply that, so it runs one way."""
        resource, reached = self.topology.resource, _reached(self.origins, edges)
        live = [edge for edge in edges if edge.source in reached]
        for edge in _towards_dead_ends(live, self.origins):
            is_two_way = edge.is_two_way and edge.source not in self.origins
            yield _connection(edge._replace(is_two_way=is_two_way), resource)
        ends = {
            (end, name): edge.place
            for edge in edges
            for end, name in (
                (edge.source, edge.source_function),
                (edge.target, edge.target_function),
            )
            if end not in reached
        }
        for (end, name), place in ends.items():
            yield Connection(place, None, end, resource, target_capability=name, is_exact=True)
        if ends:
            self._ask_for_origin(
                list(dict.fromkeys(end for end, _ in ends)),
                "two-way edges do not say where the supply comes from for",
            )

    def _ask_for_origin(self, names: list[str], problem: str) -> None:
        place = self.blocks[names[0]].place
        text = (
            f"{place}: {problem} {listed(names)}, so "
            f"{counted(len(names), 'block is', 'blocks are')} in error from the start. Name what "
            "needs no supply, with --origin."
        )
        self.findings.append(Finding("no-origin", "warning", text, tuple(names), (place,)))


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
    return (
        _reversed(edge)
        if arrows == "need"
        else edge._replace(is_two_way=edge.is_two_way or arrows == "both")
    )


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
    onward: dict[str, list[str]] = {}
    for edge in edges:
        onward.setdefault(edge.source, []).append(edge.target)
        if edge.is_two_way:
            onward.setdefault(edge.target, []).append(edge.source)
    queue, found = list(origins), set(origins)
    for name in queue:
        fresh = set(onward.get(name, ())) - found
        found |= fresh
        queue += fresh
    return found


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
