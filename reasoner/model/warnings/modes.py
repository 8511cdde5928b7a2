"""Warnings about failure modes: those that are no plain loss, and capabilities that none stops."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache

from reasoner.common.digraph import reachable
from reasoner.common.findings import Amendment, Doubt, Finding, accepting, finding_at
from reasoner.common.grouping import group_by
from reasoner.common.phrases import listed
from reasoner.common.spelling import tokens
from reasoner.model.faults import Mode
from reasoner.model.supply.structure import Structure

_WRONG = re.compile(
    r"\b(erroneous\w*|wrong\w*|incorrect\w*|mislead\w*|corrupt\w*|invalid|inaccurate|drift\w*"
    r"|babbl\w*|oscillat\w*|hard ?over|runaway|(reads?|reading) (too )?(high|low)"
    r"|false (read|val|out|data)\w*)\b"
)
_UNASKED = re.compile(
    r"\b(spurious\w*|inadvertent\w*|uncommanded|unintended|unwanted|unasked|nuisance|premature\w*"
    r"|false\w*)\b"
)
_SPREADING = re.compile(r"\b(short ?circuit\w*|short(ed|s)? to|shorted)\b")


def mode_warnings(structure: Structure, capabilities: Collection[str]) -> Iterator[Finding]:
    """Yield the warnings about the modes of some capabilities, which hold all that they need."""
    yield from _unstopped(structure, capabilities)
    by_name: dict[tuple[str, str], list[str]] = defaultdict(list)
    for id, mode in structure.system.faults.modes.items():
        is_felt = any(one in capabilities for one in mode.stops)
        if is_felt and _can_occur(id, mode, structure) and (effect := _effect(mode, structure)):
            by_name[mode.name, effect].append(id)
    for (name, effect), ids in by_name.items():
        modes = [structure.system.faults.modes[id] for id in ids]
        parts, place = sorted({mode.bearer for mode in modes}), modes[0].place
        text = (
            f"the mode '{name}' of {listed(parts)} is taken as a plain loss, which a "
            f"second supplier makes good. But {effect}, so cut sets may be missing. Write it as a "
            "mode of the part below that it really stops, and name it for that loss. If it "
            f"is a plain loss, give {accepting('mode-effect', name)}."
        )
        reached = tuple(
            (id, one)
            for id, mode in zip(ids, modes, strict=True)
            for one in _affected(structure, mode.stops, capabilities)
        )
        reading = f"no redundancy makes up for '{name}' of {listed(parts)}"
        doubt = Doubt(reading, (Amendment("faults.prevents", reached),))
        yield finding_at(place, "mode-effect", "warning", text, (*ids, *parts, name), doubt)


def _can_occur(id: str, mode: Mode, structure: Structure) -> bool:
    conditions = structure.conditions
    kind = "channels" if mode.stops[0] in structure.system.architecture.line_of else "components"
    is_perfect = id in conditions.perfect or mode.bearer in conditions.perfect_objects
    return not is_perfect and kind not in conditions.perfect_kinds


def _effect(mode: Mode, structure: Structure) -> str | None:
    """Return what a mode does beyond a loss, by its name.

    A spurious act that `stops` only some capabilities is their loss, as when a valve closes.
    """
    name = " ".join(tokens(mode.name)).casefold()
    if _WRONG.search(name):
        return "a wrong output is passed on"
    if _UNASKED.search(name) and mode.stops == structure.system.architecture.borne[mode.bearer]:
        return "one part that acts unasked is enough"
    return "a short circuit also stops its neighbours" if _SPREADING.search(name) else None


def _affected(structure: Structure, start: list[str], within: Collection[str]) -> list[str]:
    """Return all that a bad output reaches. It ends at a vote that outvotes it, if no redundancy
    below that vote could hide what two bad outputs do."""
    graph, stated = structure.graph, structure.system.amounts.stated_demands

    def needs_met_by(id: str) -> Iterator[tuple[str, str]]:
        for resource in (*graph.architecture.products.get(id, ()), f"via {id}"):
            consumers = graph.consumers.get((id, resource), ())
            yield from ((one, resource) for one in consumers if one in within)

    @cache
    def outvotes(consumer: str, resource: str) -> bool:
        vote = stated.get((consumer, resource))
        if not (vote and vote.out_of and vote.out_of < 2 * vote.amount.number > 2):
            return False
        rest = reachable(lambda id: (one for one, _ in needs_met_by(id)), [consumer])[1:]
        return all(len(some) == 1 for id in rest for some in graph.suppliers[id].values())

    return reachable(lambda id: (n[0] for n in needs_met_by(id) if not outvotes(*n)), start)


def _unstopped(structure: Structure, capabilities: Collection[str]) -> Iterator[Finding]:
    """Yield a warning for each part that fails only by modes, and has a capability none stops."""
    faults, conditions = structure.system.faults, structure.conditions
    architecture = structure.system.architecture
    if conditions.by == "object":
        bare = [id for one in faults.replaced_objects for id in architecture.borne[one]]
    else:
        bare = sorted(set(faults.replaced).difference(id for _, id in faults.prevents))
    stopped = {id for mode in faults.modes.values() for id in mode.stops}
    perfect = {*conditions.perfect, *conditions.perfect_objects}
    bare = [id for id in bare if id in capabilities and id not in stopped and id not in perfect]
    for part, ids in group_by(bare, architecture.bearers.__getitem__).items():
        if part not in perfect:
            place = next(mode.place for mode in faults.modes.values() if mode.bearer == part)
            text = (
                f"no mode of {part} stops {listed(ids)}, which is taken as unable to fail. Add a "
                f"mode that stops it, or a row for {part} with failure data and no mode."
            )
            yield finding_at(place, "unstopped-capability", "warning", text, ids)
