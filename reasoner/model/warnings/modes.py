"""Warnings about failure modes: those that are no plain loss, and capabilities that none stops."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator

from reasoner.common.findings import Amendment, Doubt, Finding, accepting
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
            f"{place}: the mode '{name}' of {listed(parts)} is taken as a plain loss, which a "
            f"second supplier makes good. But {effect}, so cut sets may be missing. Write it as a "
            "mode of the part below that it really stops, and name it for that loss. If it "
            f"is a plain loss, give {accepting('mode-effect', name)}."
        )
        reached = tuple(
            (id, one)
            for id, mode in zip(ids, modes, strict=True)
            for one in _misled(structure, mode.stops, capabilities)
        )
        reading = f"no redundancy makes up for '{name}' of {listed(parts)}"
        doubt = Doubt(reading, (Amendment("faults.prevents", reached),))
        subjects = (*ids, *parts, name)
        yield Finding("mode-effect", "warning", text, subjects, (place,), doubt=doubt)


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


def _misled(structure: Structure, start: list[str], within: Collection[str]) -> list[str]:
    """Return all that a bad output reaches. It ends at a vote that outvotes it, if no redundancy
    below that vote could hide what two bad outputs do."""
    graph, stated = structure.graph, structure.system.amounts.stated_demands

    def below(start: list[str], passes_votes: bool) -> list[str]:
        found = dict.fromkeys(queue := list(start))
        for id in queue:
            for resource in (*structure.system.architecture.products.get(id, ()), f"via {id}"):
                for consumer in graph.consumers.get((id, resource), ()):
                    is_new = consumer in within and consumer not in found
                    if is_new and (passes_votes or not outvotes(consumer, resource)):
                        found[consumer] = None
                        queue.append(consumer)
        return queue

    def outvotes(consumer: str, resource: str) -> bool:
        vote = stated.get((consumer, resource))
        if not (vote and vote.out_of and vote.out_of < 2 * vote.amount.number > 2):
            return False
        rest = below([consumer], passes_votes=True)[1:]
        return all(len(some) == 1 for id in rest for some in graph.suppliers[id].values())

    return below(start, passes_votes=False)


def _unstopped(structure: Structure, capabilities: Collection[str]) -> Iterator[Finding]:
    model, conditions = structure.system, structure.conditions
    if conditions.by == "object":
        bare = [id for one in model.faults.replaced_objects for id in model.architecture.borne[one]]
    else:
        bare = sorted(set(model.faults.replaced).difference(id for _, id in model.faults.prevents))
    stopped = {id for mode in model.faults.modes.values() for id in mode.stops}
    perfect = {*conditions.perfect, *conditions.perfect_objects}
    by_part: dict[str, list[str]] = {}
    for id in bare:
        if (
            id in capabilities
            and id not in stopped
            and perfect.isdisjoint((id, model.architecture.bearers[id]))
        ):
            by_part.setdefault(model.architecture.bearers[id], []).append(id)
    for part, ids in by_part.items():
        place = next(mode.place for mode in model.faults.modes.values() if mode.bearer == part)
        text = (
            f"{place}: no mode of {part} stops {listed(ids)}, which is taken as unable to "
            f"fail. Add a mode that stops it, or a row for {part} with failure data and no "
            "mode."
        )
        yield Finding("unstopped-capability", "warning", text, tuple(ids), (place,))
