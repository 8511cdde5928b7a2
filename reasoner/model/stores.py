"""Stores, such as batteries and tanks, as rules/stores.lp reads them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from reasoner.asp.decisions import decide
from reasoner.asp.syntax import Constant
from reasoner.model.amounts import Need
from reasoner.model.architecture import Architecture


class Stores(NamedTuple):
    """The stores of a system, for one mission or for none."""

    hours: Mapping[str, float]
    """How long each of these capabilities lasts."""
    stored: frozenset[Need] = frozenset()
    refilled: frozenset[Need] = frozenset()
    """The stores that consume what they store, with that resource."""
    self_sufficient: frozenset[Need] = frozenset()
    """The stores that count, with the resource of which they need no supply."""
    run_out: tuple[str, ...] = ()

    @property
    def lasting(self) -> set[str]:
        """Return the stores that count, because they last the whole mission."""
        return {id for id, _ in self.self_sufficient}

    def outlasting(self, mission: float | None) -> frozenset[str]:
        """Return the stores that last at least as long as a mission, if there is one."""
        if mission is None:
            return frozenset()
        # The margin is for units: 18 min is not quite 0.3 h as a floating-point number.
        return frozenset(id for id, hours in self.hours.items() if hours >= mission * (1 - 1e-12))


def decide_stores(
    architecture: Architecture,
    hours: Mapping[str, float],
    outlasting: Iterable[str] = (),
    drain: bool = False,
) -> Stores:
    """Return what the rules make of some stores. With `drain`, they are followed through time."""
    if not hours:
        return Stores(hours)
    produces = [(id, resource) for id in hours for resource in architecture.products[id]]
    carried = [need for need in produces if need[0] in architecture.line_of]
    decided = decide(
        "stores",
        lasts=zip(hours),
        outlasts=zip(outlasting),
        produces=produces,
        consumes=[*carried, *(need for need in architecture.consumes if need[0] in hours)],
        option=[(Constant("stores"), Constant("drain"))] * drain,
    )
    return Stores(
        hours,
        frozenset(decided["store"]),
        frozenset(decided["refilled"]),
        frozenset(decided["self_sufficient"]),
        tuple(id for (id,) in decided["run_out"]),
    )
