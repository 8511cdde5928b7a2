"""Find like streams that pass through one part, which may keep them apart or join them.

A part with one capability needs all that it gets for all that it gives. So it joins two streams of
one resource, and makes each of two resources need the other.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from reasoner.common.findings import Doubt, Finding, Rewrite, accepting
from reasoner.common.grouping import group_by
from reasoner.common.phrases import listed
from reasoner.common.spelling import STREAM_WORDS, is_junction, tokens
from reasoner.model.slips.wiring import Wiring

_PARTING = frozenset(
    """selector dual twin duplex tandem block tray duct conduit trench tunnel cabinet card module
    connector harness splice patch marshalling bulkhead""".split()  # noqa: SIM905
)
"""Words for parts that often have several ways through them. Only there do mere numbers and letters
tell streams apart, as pumps 1 and 2 often feed filters 1 and 2 through one pipe."""


def shared_parts(wiring: Wiring) -> Iterator[Finding]:
    """Yield a warning for each part with one capability that like streams enter and leave."""
    architecture = wiring.system.architecture
    for part, inputs in wiring.inputs.items():
        outputs = wiring.outputs.get(part, ())
        is_shared = len(inputs) > 1 < len(outputs) and architecture.borne[part] == [part]
        if is_shared and part not in wiring.exact:
            passed = sorted({row.resource for row in inputs} & {row.resource for row in outputs})
            yield from _joined(wiring, part, passed)
            yield from _tied(wiring, part, passed)


def _joined(wiring: Wiring, part: str, passed: list[str]) -> Iterator[Finding]:
    """Yield a warning for each resource of which several streams pass through the part."""
    is_parting = not _PARTING.isdisjoint(word.casefold() for word in tokens(part))
    if not is_parting and is_junction(part):
        return
    for resource in passed:
        sources = {row.source for row in wiring.inputs[part] if row.resource == resource}
        targets = {row.target for row in wiring.outputs[part] if row.resource == resource}
        ins = _by_stream(sources - targets, is_parting)
        outs = _by_stream(targets - sources, is_parting)
        if len(streams := sorted(ins.keys() & outs.keys())) < 2:
            continue
        text = (
            f"{part} is taken to join its streams of {resource}, so that {ins[streams[0]][0]} can "
            f"supply {outs[streams[1]][0]}. If it keeps {listed(streams)} apart, give each a "
            f"capability of {part}, in target_capability and source_capability. If it joins them, "
            f"give {accepting('shared-part', part)}."
        )
        edits = []
        for far, near, names in (("source", "target", ins), ("target", "source", outs)):
            for stream, name in ((one, name) for one in streams for name in names[one]):
                where = ((far, name), (near, part), ("resource", resource))
                edits.append(Rewrite(where, ((f"{near}_capability", stream),)))
        doubt = Doubt(f"{part} keeps {listed(streams)} apart", tuple(edits))
        yield wiring.warning("shared-part", text, part, [part], doubt)


def _tied(wiring: Wiring, part: str, passed: list[str]) -> Iterator[Finding]:
    """Yield a warning for each group of like resources that pass through the part."""
    for stem, resources in group_by(passed, wiring.stem).items():
        if stem and len(_by_stream(resources, takes_serials=True)) > 1:
            text = (
                f"{part} has one capability, so it needs all of {listed(resources)} to pass any of "
                f"them on. If it keeps them apart, give each a capability of {part}, in "
                "target_capability and source_capability. If one can stand in for another, call "
                f"them one resource. If all are needed, give {accepting('shared-part', part)}."
            )
            yield wiring.warning("shared-part", text, part, [part], None)


def _by_stream(names: Iterable[str], takes_serials: bool) -> dict[str, list[str]]:
    """Return some names by the word, such as green or left, that says which stream each is in."""
    found = defaultdict(list)
    for name in sorted(names):
        words = [word.casefold() for word in tokens(name)]
        marks = [word for word in words if word in STREAM_WORDS]
        if takes_serials and len(words) > 1 and (len(words[-1]) == 1 or words[-1].isdecimal()):
            marks.append(words[-1])
        if marks:
            found[marks[0]].append(name)
    return found
