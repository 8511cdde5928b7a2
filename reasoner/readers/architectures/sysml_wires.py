"""The connections, flows and bindings of a SysML assembly, as wires between two instances."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product

from reasoner.readers.architectures.sysml_instances import Assembly, Instance


@dataclass(eq=False)
class Wire:
    """One pair of instances that a connector joins."""

    connector: Instance
    ends: tuple[Instance, Instance]
    is_flow: bool = False
    """Whether it is a flow, and so runs from its first end to its second."""
    is_shared: bool = False
    """Whether its connector has more than two ends."""

    @property
    def name(self) -> str | None:
        """Return the path of its connector, or of the interface around that, if one is named."""
        steps = (one for one in self.connector.lineage() if one.role == "connector")
        return next((one.path for one in steps if one.member.own.name), None)

    @property
    def place(self) -> str:
        """Return the place of its outermost connector."""
        steps = [one for one in self.connector.lineage() if one.role == "connector"]
        return (steps[-1] if steps else self.connector).place

    @property
    def carries(self) -> str | None:
        """Return the name of the payload or the item that flows along it, if any."""
        for child in self.connector.children:
            if child.member.kind == "payload":
                return next((one.name for one, _ in child.member.own.generals), None)
        return self.ends[0].label if self.is_flow and self.ends[0].role == "item" else None

    def __str__(self) -> str:
        return f"{self.ends[0].path} to {self.ends[1].path}"


def wires(assembly: Assembly) -> Iterator[Wire]:
    """Yield the wires of all connectors, and of the ports and items that are bound to a value."""
    for instance in assembly.instances:
        member = instance.member
        if instance.role == "connector":
            yield from _of_connector(instance, assembly)
        elif instance.role == "alias":
            if not member.is_end and not assembly.targets(instance):
                text = "these stand for something outside the scope, and are left out: {}."
                assembly.remarks.left_out(text, instance.path, instance.place, may_lose=True)
        elif member.reference and (instance.role == "port" or member.direction):
            is_subset = any(step in member.subsetted for step in member.reference.steps)
            targets = [] if is_subset else assembly.targets(instance)
            yield from (Wire(instance, (instance, one)) for one in targets if one.parent)


def _of_connector(connector: Instance, assembly: Assembly) -> Iterator[Wire]:
    remarks, kind = assembly.remarks, connector.member.kind
    declared = [one for one in connector.children if one.member.is_end]
    ends = [assembly.targets(one) for one in declared]
    if len(ends) < 2 or not all(ends):
        is_reported = any(one.member.own.unresolved for one in declared)
        if not is_reported and not connector.member.own.is_abstract:
            text = "these do not join two things within the scope, and are left out: {}."
            remarks.left_out(text, connector.path, connector.place, may_lose=True)
        ends = [some for some in ends if some]
    if _routes_inside(connector, assembly) or _binds_values(connector, assembly):
        return
    if len(ends) > 2:
        text = "these have more than two ends, and are taken as a link between each pair: {}."
        remarks.guessed(text, connector.path, connector.place, may_lose=True)
    for first, second in combinations(ends, 2):
        assembly.spend(len(first) * len(second), connector.place)
        if len(first) > 1 < len(second):
            text = "these join copies to copies, and each is taken as joined to all: {}."
            remarks.guessed(text, connector.path, connector.place, may_lose=False)
        for pair in product(first, second):
            yield Wire(connector, pair, kind == "flow", len(ends) > 2)


def _routes_inside(connector: Instance, assembly: Assembly) -> bool:
    """Return whether connections within a connector take up all its ends, and so replace it."""
    joined = {
        target
        for inner in connector.children
        if inner.role == "connector" and inner.member.kind != "flow"
        if not _binds_values(inner, assembly)
        for end in inner.children
        if end.member.is_end and end.member.reference
        for step in end.member.reference.steps[:1]
        for target in connector.features.get(step, ())
    }
    return joined.issuperset(one for one in connector.children if one.member.is_end)


def _binds_values(connector: Instance, assembly: Assembly) -> bool:
    """Return whether a connector only equates attributes, and so supplies nothing."""
    if connector.member.kind != "binding":
        return False
    ends = [end for one in connector.children for end in assembly.targets(one)]
    return all(end.member.kind == "attribute" and not end.directions for end in ends)
