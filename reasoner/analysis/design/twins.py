"""A model in which one part stands twice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.common.names import Element, Kind, Resolver
from reasoner.model.amounts import Need
from reasoner.model.architecture import Architecture, Line
from reasoner.model.supply.first_design import FirstDesign

T = TypeVar("T")


def twin_id(id: str) -> str:
    return f"{id} (second)"


def with_twin(model: ConfiguredModel, part: str, first: FirstDesign) -> ConfiguredModel:
    """The twin gets links of its own to the same neighbours, and joins the same buses. It has the
    same data, and the same common causes."""
    twinning = _Twinning(model.loaded.require_architecture(), part)
    conditions, twins = model.conditions, twinning.twins

    def both(ids: Any) -> Any:
        return type(ids)([*ids, *(twins[id] for id in ids if id in twins)])

    names = ("perfect", "perfect_objects", "erroneous", "failed", "failed_objects", "lasting")
    doubled = conditions._replace(**{name: both(getattr(conditions, name)) for name in names})
    return model.remodelled(first.applied_to(twinning.architecture()), doubled, twins)


class _Twinning:
    def __init__(self, model: Architecture, part: str) -> None:
        self.model = model
        self.lines = _own_lines(model, part)
        self.objects = {part, *(line.channel for line in self.lines)}
        ends = [end for line in self.lines for end in (line.input, line.output)]
        self.capabilities = {*model.borne[part], *ends}
        self.modes = {
            id: mode
            for id, mode in model.modes.items()
            if self.capabilities.intersection(mode.stops)
        }
        self.faults = {fault for fault, id in model.prevents if id in self.capabilities}
        doubled = (*self.objects, *self.capabilities, *self.modes, *self.faults)
        self.twins = {id: twin_id(id) for id in doubled}

    def _capability(self, id: str) -> str:
        return twin_id(id) if id in self.capabilities else id

    def _ids(self, ids: list[str], among: set[str]) -> list[str]:
        return [*ids, *(twin_id(id) for id in ids if id in among)]

    def _by_capability(self, rows: list[tuple[str, str]]) -> list[tuple[str, str]]:
        return [*rows, *((twin_id(id), what) for id, what in rows if id in self.capabilities)]

    def _amounts(self, amounts: Mapping[Need, T]) -> dict[Need, T]:
        return {
            **amounts,
            **{(self._capability(id), what): one for (id, what), one in amounts.items()},
        }

    def architecture(self) -> Architecture:
        model, twin, own = self.model, self._capability, self.capabilities
        modes = {
            twin_id(id): mode._replace(
                part=mode.part._replace(id=twin_id(mode.part.id)),
                bearer=twin_id(mode.bearer),
                stops=[twin_id(one) for one in mode.stops if one in own],
            )
            for id, mode in self.modes.items()
        }
        supplies = [(twin(s), twin(c), r) for s, c, r in model.supplies if s in own or c in own]
        carriers = [(twin(c), twin(i), f"via {twin(c)}") for c, i, _ in model.carriers if i in own]
        lines = [Line(twin_id(c), r, twin_id(i), twin_id(o)) for c, r, i, o in self.lines]
        groups = {
            id: [*some, *(Element(kind, twin_id(one)) for kind, one in some if one in self.twins)]
            for id, some in model.ccf_groups.items()
        }
        return replace(
            model,
            names=self._names(),
            components=self._ids(
                model.components, {model.bearers[id] for id in own if id not in model.line_of}
            ),
            channels=self._ids(model.channels, {line.channel for line in self.lines}),
            bearers=model.bearers | {twin_id(id): twin_id(model.bearers[id]) for id in sorted(own)},
            lines=model.lines + lines,
            consumes=self._by_capability(model.consumes),
            produces=self._by_capability(model.produces),
            supplies=model.supplies + supplies,
            carriers=model.carriers + carriers,
            stated_demands=self._amounts(model.stated_demands),
            stated_capacities=self._amounts(model.stated_capacities),
            marks=model.marks
            | {twin_id(id): one for id, one in model.marks.items() if id in self.objects},
            faults=model.faults
            | {twin_id(id): twin_id(model.faults[id]) for id in sorted(self.faults)},
            prevents=model.prevents
            + [(twin_id(f), twin_id(id)) for f, id in model.prevents if id in own],
            affects=model.affects + [(one, twin_id(id)) for one, id in model.affects if id in own],
            affects_objects=model.affects_objects
            + [(one, twin_id(id)) for one, id in model.affects_objects if id in self.objects],
            outside=model.outside
            + [(e, twin_id(id), r) for e, id, r in model.outside if id in own],
            perfect_channels=frozenset(self._ids(list(model.perfect_channels), self.objects)),
            stores=model.stores | {twin(id): hours for id, hours in model.stores.items()},
            modes=model.modes | modes,
            with_own_data=frozenset(self._ids(list(model.with_own_data), set(self.twins))),
            ccf_groups=groups,
        )

    def _names(self) -> Resolver:
        old = self.model.names
        names = Resolver(old.spellings)
        doubled: dict[Kind, Any] = {
            "object": self.objects,
            "capability": self.capabilities,
            "mode": self.modes,
            "fault": self.faults,
        }
        for kind, nodes in old.nodes.items():
            names.nodes[kind] = nodes | dict.fromkeys(
                map(twin_id, sorted(doubled.get(kind, ()))), 0
            )
        owners = {
            twin: twin_id(old.owners[id]) for id, twin in self.twins.items() if id in old.owners
        }
        names.owners = old.owners | owners
        names.links = old.links | {twin_id(id) for id in self.objects if id in old.links}
        return names


def _own_lines(model: Architecture, part: str) -> list[Line]:
    """Those that the part is, those that it carries, and those that join it to one other."""
    carried = {input for carrier, input, _ in model.carriers if model.bearers[carrier] == part}
    found = []
    for line, sources, targets in model.connections():
        ends = {model.bearers[id] for id in (*sources, *targets)}
        if (
            line.channel == part
            or line.input in carried
            or (part in ends and len(ends) == 2 and sources)
        ):
            found.append(line)
    return found
