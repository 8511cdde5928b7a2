"""An analysis, as JSON."""

import json
import re
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from reasoner.analysis.cutsets.listing import kept
from reasoner.analysis.cutsets.redundancy import Redundancy
from reasoner.analysis.cutsets.results import Analysis, MinimalSets, settled_probability
from reasoner.common.options.groups import Analysing
from reasoner.faulttree.fault_tree import FaultTree
from reasoner.reports.analysis.wording import share
from reasoner.reports.json import (
    Members,
    Numerals,
    bounds_object,
    finding_objects,
    json_object,
    scope_members,
    set_array,
    sets_with_numbers,
)
from reasoner.reports.rendering import Rendering, Stream

_NEEDS_ESCAPE = re.compile(r"[^ !#-\[\]-~]")
_NUMBERS = (
    "quantity",
    "measure",
    "mission_time",
    "frequency",
    "mean_down_time",
    "down_time_per_year",
    "sil",
)


def write(result: Analysis | tuple[Analysis, ...], rendering: Rendering) -> Iterator[str]:
    if isinstance(result, tuple):
        yield '{"results": ['
        for index, one in enumerate(result):
            yield ",\n" if index else "\n"
            yield from json_object(_members(one, rendering, is_alone=False))
        findings = dict.fromkeys(finding for one in result for finding in one.findings)
        yield f'\n], "findings": {json.dumps(finding_objects(findings))}}}'
    else:
        yield from json_object(_members(result, rendering))
    yield "\n"


def _members(result: Analysis, rendering: Rendering, is_alone: bool = True) -> Members:
    top = result._top_event
    options = top.options if top else Analysing()
    # The tree comes first, as it may be refused.
    tree = _tree(top.tree) if rendering.layout.tree and top else None
    is_plain = top is not None and not _NEEDS_ESCAPE.search("".join(top.logic.events))
    for key in ("tle", "label", "engine", "count", "count_by_order", "probability"):
        yield key, getattr(result, key)
    bounds = result.probability_bounds
    yield "probability_bounds", bounds_object(bounds)
    for key in _NUMBERS:
        yield key, getattr(result, key)
    if options.curve:
        yield "curve", result.curve
    if options.samples:
        yield "uncertainty", result.uncertainty and vars(result.uncertainty)
    yield "single_points", result.single_points
    if top and top.model.system and is_alone:
        groups = Redundancy(top.logic, top.model.system).groups(top.gate)
        yield "redundant", [group._asdict() for group in groups]
    stream = Stream(result.cut_sets, rendering)
    columns = {
        "cut_set_probabilities": Numerals(float),
        "cut_set_shares": Numerals(lambda chance: share(chance, settled_probability(result))),
    }
    yield from sets_with_numbers("cut_sets", stream, is_plain, columns)
    scope = stream.scope(result.scope, options.sort == "order")
    yield "complete", scope.complete
    yield "complete_to_order", scope.complete_to_order
    if options.path_sets:
        paths = result.path_sets or MinimalSets(kept([]), None, False)
        stream = Stream(paths.sets, rendering)
        yield "path_sets", set_array(stream, is_plain)
        yield "path_set_count", paths.count
        yield "path_sets_complete", paths.complete and not stream.is_cut
    if options.importance or result.importance is not None:
        measures = result.importance
        yield "importance", measures and {id: vars(one) for id, one in measures.items()}
    if result.explanations is not None:
        yield "explanations", [[vars(step) for step in steps] for steps in result.explanations]
    if result.requirements:
        yield "requirements", [asdict(requirement) for requirement in result.requirements]
    if rendering.layout.tree:
        yield "tree", tree
    scope = scope._replace(stopped=scope.stopped or rendering.stopped)
    yield "stopped", scope.stopped
    yield from scope_members(scope)
    yield "findings", finding_objects(result.findings)


def _tree(tree: FaultTree) -> dict[str, Any]:
    gates = {id: vars(gate) for id, gate in tree.gates.items()}
    return {
        "top": tree.top,
        "gates": gates,
        "events": {id: vars(event) for id, event in tree.events.items()},
    }
