"""A dead end that gets just what a like-named part lacks beside its twin.

Such a pair may be further apart than one slip, as `yellow act` is from `yellow actuator`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from reasoner.findings import Doubt, Finding, Rename, accepting
from reasoner.slips.wiring import Wiring
from reasoner.spelling import may_stand_for

_MOST_PAIRS = 20_000


def stray_rows(wiring: Wiring, told: Collection[str]) -> Iterator[Finding]:
    """Yield a warning for each such dead end, unless it is among those `told` of already."""
    dead_ends = defaultdict(list)
    for part, rows in wiring.inputs.items():
        if part not in wiring.outputs and part not in wiring.exact and part not in told:
            for resource in sorted({row.resource for row in rows}):
                dead_ends[resource].append(part)
    pairs = (
        (end, part, twin, resource)
        for part, twin, resource in (_lacking(wiring, dead_ends) if dead_ends else ())
        for end in dead_ends[resource]
    )
    for end, part, twin, resource in dict.fromkeys(islice(pairs, _MOST_PAIRS)):
        if may_stand_for(end, part):
            text = (
                f"'{end}' gets {resource} and supplies nothing, while '{part}' needs no {resource} "
                f"though {twin} does. If they are one, spell them alike. If not, give "
                f"{accepting('similar-names', end)}."
            )
            doubt = Doubt(f"{end} is {part}", (Rename(end, part),))
            yield wiring.warning("similar-names", text, end, (end, part), doubt)


def _lacking(wiring: Wiring, resources: Collection[str]) -> Iterator[tuple[str, str, str]]:
    """Yield each part that lacks one of some resources, with a twin that gets it, and that one."""
    kinds = defaultdict(list)
    for part, rows in wiring.outputs.items():
        kinds[wiring.stem(part), rows[0].resource].append(part)
    for (stem, _), parts in kinds.items():
        gets = {part: {row.resource for row in wiring.inputs.get(part, ())} for part in parts}
        having = {resource: part for part in parts for resource in sorted(gets[part])}
        for resource, twin in having.items() if stem else ():
            if resource in resources:
                yield from ((part, twin, resource) for part in parts if resource not in gets[part])
