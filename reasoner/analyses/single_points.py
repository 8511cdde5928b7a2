"""The single points of failure of some top events, for the drawing of the architecture."""

from collections.abc import Iterable

from reasoner.analyses.results import Drawing
from reasoner.analyses.study import Study
from reasoner.engines.reduction import reduce
from reasoner.engines.scenarios import fatal_alone


def draw(study: Study, expect: Iterable[str]) -> Drawing:
    model = study.subject.require_architecture("draw")
    tops = study.expected(expect) or model.likely_tops
    logic = study.logic(tops)
    anyway = logic.circuit.failed(())
    # A top event that holds with no fault has no single point of its own.
    gates = [logic.gates[top] for top in tops if not anyway[logic.gates[top]]]
    reduced = reduce(logic.circuit.extended((1, gates)), [len(logic.circuit.inputs)])
    events = sorted(
        event for group in fatal_alone(reduced.circuit, reduced.roots[0]) for event in reduced.groups[group]
    )
    return Drawing(
        tuple(tops), tuple(logic.events[event] for event in events), study.findings(logic.gates), _study=study
    )
