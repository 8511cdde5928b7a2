"""From the modelling options to boundary conditions, in which each name is an id."""

from typing import cast

from reasoner.analysis.setup.event_names import DerivedEventNames, EventNames
from reasoner.common.names import Element
from reasoner.common.options.groups import Loops, Modelling
from reasoner.model.conditions import BoundaryConditions


def boundary_conditions(
    names: DerivedEventNames, options: Modelling, stores_drain: bool
) -> BoundaryConditions:
    system = names.system
    loops = options.loops or cast(Loops | None, system.loop_meaning)
    failed = [element for name in options.failed for element in names.elements(name)]
    perfect = [element for name in options.perfect for element in names.elements(name)]
    perfect_events = {names.require_event(one) for one in perfect if one.kind != "object"}
    kinds = {
        "channels": options.perfect_channels,
        "components": options.perfect_components,
        "links": options.perfect_links,
    }
    return BoundaryConditions(
        by=names.level,
        loops=loops or ("sustained" if options.channel_supply == "all" else "mixed"),
        loops_chosen=loops is not None,
        channel_supply=options.channel_supply,
        unsupplied=options.unsupplied,
        perfect_kinds=tuple(kind for kind, is_perfect in kinds.items() if is_perfect),
        perfect=tuple(sorted(perfect_events)),
        perfect_objects=_ids(perfect, "object"),
        erroneous=tuple(sorted({*system.faults.erroneous, *_ids(failed, "capability")})),
        failed=_ids(failed, "fault", "mode", "cause", "external"),
        failed_objects=_ids(failed, "object"),
        outlasting=system.stores.outlasting(options.mission_time),
        stores_drain=stores_drain,
    )


def tree_conditions(names: EventNames, options: Modelling) -> BoundaryConditions:
    return BoundaryConditions(
        by="capability",
        loops="sustained",
        loops_chosen=True,
        channel_supply="any",
        unsupplied="fail",
        perfect=tuple(event for name in options.perfect for event in names.events(name)),
        failed=tuple(event for name in options.failed for event in names.events(name)),
    )


def _ids(elements: list[Element], *kinds: str) -> tuple[str, ...]:
    return tuple(sorted({element.id for element in elements if element.kind in kinds}))
