"""A model with some of a table's options built."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from reasoner.analysis.setup.loaded import LoadedModel, completed
from reasoner.common.columns import ATTRIBUTES
from reasoner.common.errors import InputError
from reasoner.common.findings import Finding
from reasoner.common.names import Kind, Resolver, taken_as
from reasoner.common.options.groups import Reading
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.graph.assembly import Basis
from reasoner.graph.connections import Joined
from reasoner.model.supply.first_design import FirstDesign
from reasoner.readers.content import Content
from reasoner.readers.files.source import PathLike, read_source
from reasoner.readers.registry import reader_of
from reasoner.readers.stated.model import Connection, Offer, StatedModel

Design = frozenset[str]
"""The names of the options that are built."""


class Variant(NamedTuple):
    loaded: LoadedModel
    """It may have errors."""
    rows: list[Joined]


class Variants:
    def __init__(self, base: LoadedModel, path: PathLike) -> None:
        base.require_system("improve")
        assert isinstance(base.basis, Basis)
        self.base, self.basis, source = base, base.basis, read_source(path)
        self.findings: list[Finding] = []
        reading = Reading(
            **{key: getattr(self.basis.reading, key) for key in ("column", "encoding")}
        )
        content = Content(source, reading, self.findings, has_offers=True)
        self.stated = reader_of(content).read([content])
        if not self.stated.offers:
            raise InputError(
                f"{source.name} is no table of options. Give it the columns option, cost, source, "
                "target and resource."
            )
        self.origin = source.origin
        self.first = FirstDesign(base.require_system(), adds_spares=True)
        self.option_at = {offer.place: offer.option for offer in self.stated.offers}
        self.costs = _costs(self.stated.offers)
        self.unit = _unit(self.stated.offers)
        names = base.require_system().names
        self.stated.connections = [self._respelt(one, names) for one in self.stated.connections]
        if self.stated.parts:
            self._require_same_parts(self.build(()).loaded)

    def _respelt(self, row: Connection, names: Resolver) -> Connection:
        """A name that the model has in another case or spacing is no new part."""

        def known(name: str, kind: Kind) -> str:
            found = [one for one in names.matches(name, (kind,)) if one.id not in names.links]
            if len(found) != 1 or name in names.nodes["capability"]:
                return name
            if names.is_guess(name, found[0]):
                self.findings.append(taken_as(name, found[0].id, row.place))
            return found[0].id

        return row._replace(
            source=row.source and known(row.source, "object"),
            target=known(row.target, "object"),
            channel=row.channel and known(row.channel, "object"),
            resource=known(row.resource, "resource"),
            via=tuple(known(name, "object") for name in row.via),
        )

    def _require_same_parts(self, unbuilt: LoadedModel) -> None:
        """Data beside the options would otherwise improve the model for nothing."""
        before, after = _parts_data(self.base), _parts_data(unbuilt.require_no_errors())
        if changed := sorted({entry[0] for entry in before ^ after}):
            raise InputError(
                f"{self.origin.name}: its parts table changes {listed(changed)}, which the model "
                "has with no option built. Keep it to what the options add, and give other data "
                "with --data. To price a better part, add it beside the old one."
            )

    def cost(self, design: Collection[str]) -> Fraction:
        return sum(map(self.costs.__getitem__, design), Fraction(0))

    def build(self, design: Collection[str]) -> Variant:
        """The same as to load the model together with the rows of those options."""
        stated, option_at = StatedModel(), self.option_at
        stated.add(self.basis.stated)
        stated.connections += (
            one for one in self.stated.connections if option_at[one.place] in design
        )
        stated.components += (
            one for one in self.stated.components if option_at[one.place] in design
        )
        stated.parts += self.stated.parts
        graph, rows = self.basis.graph_with(stated)
        graph.findings += self.findings
        loaded = completed(graph, stated.parts, self.basis.data)
        whole = self.base._replace(
            origins=(*self.base.origins, self.origin),
            findings=loaded.findings,
            data=loaded.data,
            graph=graph,
            system=loaded.system,
            accounts=(*self.base.accounts, *self.stated.accounts),
            basis=self.basis._replace(stated=stated),
        )
        return Variant(whole.read_like(self.first), rows)


def _parts_data(loaded: LoadedModel) -> set[tuple[str, object]]:
    model = loaded.require_system()
    logical = [name for name in model.attributes if ATTRIBUTES[name].fact]
    return {
        *((one.id, (one.model, one.ccf_group, one.beta)) for one in loaded.data),
        *((id, (name, one)) for name in logical for id, one in model.attributes[name].items()),
        *((id, tuple(mode.stops)) for id, mode in model.faults.modes.items()),
        *(
            (need[0], (need, one.amount.size))
            for need, one in model.amounts.stated_capacities.items()
        ),
    }


def _costs(offers: list[Offer]) -> dict[str, Fraction]:
    """In the order of the table."""
    priced: dict[str, Offer] = {}
    for offer in (offer for offer in offers if offer.cost is not None):
        if (first := priced.setdefault(offer.option, offer)).cost != offer.cost:
            raise InputError(
                f"{offer.place}: the cost of '{offer.option}' differs from that in {first.place}. "
                "Give the cost of the whole option once, or the same in each of its rows."
            )
    for offer in offers:
        if offer.option not in priced:
            hint = did_you_mean(nearest(offer.option, priced, 1, 0.8))
            raise InputError(
                f"{offer.place}: '{offer.option}' has no cost.{hint or ' Fill it in.'}"
            )
    return {offer.option: priced[offer.option].cost or Fraction(0) for offer in offers}


def _unit(offers: list[Offer]) -> str:
    """A cost with no unit may stand beside those with a currency, but not beside `40k`."""
    units = {offer.unit: offer.place for offer in offers if offer.cost}
    named = sorted(filter(None, units))
    is_scaled = any(
        re.search(r"(?i:\b(k|m|mio|million|thousand)\b)|\b[kM][A-Z]{3}\b", one) for one in named
    )
    if len(named) > 1 or (is_scaled and "" in units):
        shown = listed([unit or "none" for unit in units])
        raise InputError(f"{units[named[-1]]}: the costs have different units: {shown}. Use one.")
    return "".join(named)
