"""A model in which one part stands twice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.common.names import Element, Kind, Resolver
from reasoner.model.amounts import Amounts, Need
from reasoner.model.architecture import Line
from reasoner.model.faults import with_modes_decided
from reasoner.model.supply.first_design import FirstDesign
from reasoner.model.system import System

T = TypeVar("T")


def twin_id(id: str) -> str:
    return f"{id} (second)"


def with_twin(model: ConfiguredModel, part: str, first: FirstDesign) -> ConfiguredModel:
    """The twin gets links of its own to the same neighbours, and joins the same buses. It has the
    same data, and the same common causes."""
    twinning = _Twinning(model.loaded.require_system(), part)
    conditions, twins = model.conditions, twinning.twins

    def both(ids: Any) -> Any:
        return type(ids)([*ids, *(twins[id] for id in ids if id in twins)])

    names = ("perfect", "perfect_objects", "erroneous", "failed", "failed_objects", "outlasting")
    doubled = conditions._replace(**{name: both(getattr(conditions, name)) for name in names})
    return model.remodelled(first.applied_to(twinning.system()), doubled, twins)


class _Twinning:
    def __init__(self, model: System, part: str) -> None:
        self.model = model
        self.lines = _own_lines(model, part)
        self.objects = {part, *(line.channel for line in self.lines)}
        ends = [end for line in self.lines for end in (line.input, line.output)]
        self.capabilities = {*model.architecture.borne[part], *ends}
        self.modes = {
            id: mode
            for id, mode in model.faults.modes.items()
            if self.capabilities.intersection(mode.stops)
        }
        self.faults = {fault for fault, id in model.faults.prevents if id in self.capabilities}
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

    def system(self) -> System:
        model, twin, own = self.model, self._capability, self.capabilities
        modes = {
            twin_id(id): mode._replace(
                part=mode.part._replace(id=twin_id(mode.part.id)),
                bearer=twin_id(mode.bearer),
                is_listed=True,
                stops=[twin_id(one) for one in mode.stops if one in own],
            )
            for id, mode in self.modes.items()
        }
        supplies = [
            (twin(s), twin(c), r) for s, c, r in model.architecture.supplies if s in own or c in own
        ]
        carriers = [
            (twin(c), twin(i), f"via {twin(c)}")
            for c, i, _ in model.architecture.carriers
            if i in own
        ]
        lines = [Line(twin_id(c), r, twin_id(i), twin_id(o)) for c, r, i, o in self.lines]
        groups = {
            id: [*some, *(Element(kind, twin_id(one)) for kind, one in some if one in self.twins)]
            for id, some in model.faults.ccf_groups.items()
        }
        old, faults = model.architecture, model.faults
        marks = {twin_id(id): mark for id, mark in old.marks.items() if id in self.objects}
        architecture = replace(
            old,
            components=self._ids(
                old.components, {old.bearers[id] for id in own if id not in old.line_of}
            ),
            channels=self._ids(old.channels, {line.channel for line in self.lines}),
            bearers=old.bearers | {twin_id(id): twin_id(old.bearers[id]) for id in sorted(own)},
            lines=old.lines + lines,
            consumes=self._by_capability(old.consumes),
            produces=self._by_capability(old.produces),
            supplies=old.supplies + supplies,
            carriers=old.carriers + carriers,
            outside=old.outside + [(e, twin_id(id), r) for e, id, r in old.outside if id in own],
            marks=old.marks | marks,
            perfect_channels=frozenset(self._ids(list(old.perfect_channels), self.objects)),
        )
        declared = {twin_id(id): twin_id(faults.declared[id]) for id in sorted(self.faults)}
        prevents = [(twin_id(fault), twin_id(id)) for fault, id in faults.prevents if id in own]
        faults = replace(
            faults,
            declared=faults.declared | declared,
            prevents=faults.prevents + prevents,
            affects=self._by_cause(faults.affects, own),
            affects_objects=self._by_cause(faults.affects_objects, self.objects),
            modes=faults.modes | modes,
            with_own_data=frozenset(self._ids(list(faults.with_own_data), set(self.twins))),
            ccf_groups=groups,
        )
        stated = (model.amounts.stated_demands, model.amounts.stated_capacities)
        return replace(
            model,
            names=self._names(),
            architecture=architecture,
            amounts=Amounts(*map(self._amounts, stated)),
            faults=with_modes_decided(faults, architecture),
            attributes={
                name: values | {self.twins.get(id, id): one for id, one in values.items()}
                for name, values in model.attributes.items()
            },
        )

    def _by_cause(self, rows: list[tuple[str, str]], among: set[str]) -> list[tuple[str, str]]:
        return [*rows, *((cause, twin_id(id)) for cause, id in rows if id in among)]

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


def _own_lines(model: System, part: str) -> list[Line]:
    """Return the lines that a twin of this part needs its own copy of: the part's own, those
    that it carries, and those that join it to one other part."""
    carried = {
        input
        for carrier, input, _ in model.architecture.carriers
        if model.architecture.bearers[carrier] == part
    }
    found = []
    for line, sources, targets in model.architecture.connections():
        ends = {model.architecture.bearers[id] for id in (*sources, *targets)}
        if (
            line.channel == part
            or line.input in carried
            or (part in ends and len(ends) == 2 and sources)
        ):
            found.append(line)
    return found
