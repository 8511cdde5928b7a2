"""Which blocks and edges the names in `--origin`, `--ignore` and the like stand for."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from reasoner.common.errors import UnknownNameError, UsageError
from reasoner.common.names import Resolver, Spellings
from reasoner.common.options.groups import Reading
from reasoner.common.phrases import did_you_mean
from reasoner.readers.stated.topology import Topology


class Redundancy(NamedTuple):
    """One `--redundant` option: some suppliers, and how many of them are enough."""

    option: str
    suppliers: list[set[str]]
    """For each, the block or the functions that its name stands for."""
    enough: int


class Selection:
    """The blocks, edges and functions that the options name. A function is `block.function`."""

    def __init__(self, topologies: list[Topology], options: Reading) -> None:
        labels: dict[str, list[str]] = defaultdict(list)
        is_asked = options.origin or options.ignore or options.available or options.redundant
        for topology in topologies if is_asked else ():
            for block in topology.blocks:
                labels[block.name] += [block.label] if block.label else []
                labels.update((f"{block.name}.{name}", [name]) for name in block.functions)
            for edge in topology.edges:
                for name in filter(None, (edge.name, *edge.shut_by)):
                    labels.setdefault(name, [])
        self.names = Resolver(Spellings({}, dict(enumerate(labels.values(), 1)), {}, []))
        self.names.nodes["object"] = {name: number for number, name in enumerate(labels, 1)}
        self.origins = self._all("--origin", options.origin)
        self.ignored = self._all("--ignore", options.ignore)
        self.available = self._all("--available", options.available)
        self.redundancies = [self._redundancy(text) for text in options.redundant]

    def _all(self, flag: str, names: Iterable[str]) -> set[str]:
        return {id for name in names for id in self._called(flag, name)}

    def _called(self, flag: str, name: str) -> list[str]:
        found = self.names.matches(name.strip(), ("object",))
        if len(found) > 1:
            self.names.find(name.strip(), ("object",))  # It says which there are.
        found = found or self.names.matching(name.strip(), ("object",))
        if not found:
            close = self.names.suggestions(name, ("object",))
            raise UnknownNameError(
                f"{flag}: the model has nothing called '{name}'.{did_you_mean(close)}", close
            )
        return [element.id for element in found]

    def _redundancy(self, text: str) -> Redundancy:
        match = re.fullmatch(r"(.*):\s*(\d{1,6})\s*", text, re.DOTALL)
        listing, enough = (match[1], int(match[2])) if match else (text, 1)
        names = listing.split(";" if ";" in listing else ",")
        ids = list(dict.fromkeys(id for name in names for id in self._called("--redundant", name)))
        if not 1 <= enough <= len(ids) > 1:
            raise UsageError(
                f"--redundant {text}: name two suppliers or more, and after a colon at most how "
                "many there are, as in A,B,C:2."
            )
        kept = [{id} for id in ids if id not in self.ignored]
        return Redundancy(text, kept, min(enough, len(kept)))
