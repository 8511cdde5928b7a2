"""Events that are in series in every design, so that one scenario stands for many cut sets."""

from collections import defaultdict
from collections.abc import Iterable

from reasoner.analysis.design.space import BASE, DesignSpace, Link


def series_of(space: DesignSpace, events: Iterable[str]) -> dict[str, list[str]]:
    """The first event of each series, with all its events. These act only through one capability,
    which each of them stops."""
    following, members = _following(space), defaultdict(list)

    def end(id: str) -> str:
        seen = {id}
        while (id := following.get(id, id)) not in seen:
            seen.add(id)
        return id

    for event in events:
        ends = {end(id) for id in space.stopped_by(event)}
        is_own = (
            event in space.model.architecture.bearers or event in space.model.architecture.borne
        )
        members[(ends.pop(), "") if len(ends) == 1 and is_own else ("", event)].append(event)
    return {some[0]: some for some in members.values()}


def _following(space: DesignSpace) -> dict[str, str]:
    """For a capability with one consumer that has no other supplier of that resource: that
    consumer, if the two are only ever built together."""
    outgoing: dict[str, list[Link]] = defaultdict(list)
    suppliers: dict[tuple[str, str], int] = defaultdict(int)
    for link in {*space.model.architecture.dependencies, *space.before.architecture.dependencies}:
        outgoing[link[0]].append(link)
        suppliers[link[1:]] += 1
    found = {}
    for id, (link, *others) in outgoing.items():
        is_only = (
            not others and suppliers[link[1:]] == 1 and link[1] not in space.model.stores.hours
        )
        parts = [space.links.get(link, set()), space.builders[id], space.builders[link[1]]]
        is_always = all(BASE in some for some in parts) or parts[0] == parts[1] == parts[2]
        if is_only and is_always and id not in space.tops:
            found[id] = link[1]
    return found
