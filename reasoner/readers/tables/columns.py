"""The columns that tables may have, and what the trade calls them."""

import re
from typing import NamedTuple

from reasoner.common.numbers import plain
from reasoner.common.units import Dimension, amount_unit, share_unit, time_unit
from reasoner.laws.parameters import PARAMETERS

FED_FROM = ("fed from", "fed by", "supplied from", "supplied by", "powered by", "upstream")
FEEDS = ("feeds", "feeds to", "supplies", "serves", "downstream")
"""These say something of the row's own item, as in an equipment list."""
_NUMBERED = ("no", "nr", "number", "id", "tag", "ref", "name")


class Column(NamedTuple):
    name: str
    synonyms: tuple[str, ...] = ()
    """The likelier come first."""
    dimension: Dimension | None = None
    is_amount: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.is_amount or self.dimension is not None

    def knows_unit(self, unit: str) -> bool:
        if self.dimension:
            return self.dimension(unit) is not None
        return self.is_amount and amount_unit(unit) is not None

    def size_of(self, unit: str) -> object:
        """Return what equal units have in common. No unit is our own."""
        if self.dimension:
            return self.dimension(unit) if unit else 1
        return amount_unit(unit)


def _numbered(*nouns: str) -> tuple[str, ...]:
    return (*(f"{noun} {word}" for noun in nouns for word in _NUMBERED), *nouns)


def _end(*words: str) -> tuple[str, ...]:
    things = ("tag", "equipment", "component", "item", "node", "name", "id")
    return (*words, *(f"{word} {thing}" for word in words for thing in things))


NAME = Column("name", (*_numbered("tag", "equipment", "component", "asset", "part", "item"),))
UNIT = Column("unit", ("units", "uom", "unit of measure"))
CONNECTION_COLUMNS = (
    Column("source", _end("from", *FED_FROM, "supplier", "source")),
    Column("target", _end("to", *FEEDS, "consumer", "destination", "target")),
    Column("resource", ("medium", "fluid", "signal", "utility", "service")),
    Column("channel", _numbered("channel", "cable", "line", "pipe", "link")),
    Column("source_capability"),
    Column("target_capability"),
    Column("demand", is_amount=True),
    Column("capacity", is_amount=True),
    Column("source_capacity", is_amount=True),
    Column("via"),
    Column("loop"),
    Column("perfect"),
    Column("direction", ("directed", "type", "edge type")),
    NAME,
    UNIT,
)
PART_COLUMNS = (
    NAME,
    *(Column(name, one.synonyms, one.dimension) for name, one in PARAMETERS.items()),
    Column("availability", ("uptime", "operational availability", "sla"), share_unit),
    Column("label"),
    Column("type"),
    Column("mode"),
    Column("stops"),
    Column("capacity", is_amount=True),
    Column("lasts", ("autonomy", "endurance", "backup time", "hold up time"), time_unit),
    Column("severity"),
    Column("ccf_group", ("common cause group", "ccf")),
    Column("draw"),
    UNIT,
)
OFFER_COLUMNS = (
    Column("option", ("measure", "project", "upgrade")),
    Column("cost", ("price", "capex")),
)
"""These are read only in a table of options."""
REMARK = "remark"
"""What `--column` maps a header to so that it is left unread, with no warning."""

NOT_IN_SERVICE = re.compile(
    r"(?:deleted|removed|future|planned|proposed|disconnected|abandoned|decommissioned|cancelled"
    r"|obsolete|out of service|not in service|not installed|normally open)\b",
    re.IGNORECASE,
)
"""Cells of an unread column, and headings, that make it one if they start so."""


def words_of(title: str) -> str:
    """A header in lower case with single spaces, so `Cable_No.` is `cable no`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain(title).strip("\"'` *"))
    text = text.casefold().replace("#", " no").replace("λ", "λ ").replace("n°", "no")
    return " ".join(re.sub(r"_|(?<=[a-z])-(?=[a-z])|\.(?=\s|$)", " ", text).split())


def is_failure_data(name: str) -> bool:
    """Whether a column of ours holds only numbers that change no cut set."""
    return name in PARAMETERS or name == "availability"
