"""The facts and the rules as one program, for plain clingo."""

from collections.abc import Iterator
from itertools import chain

from reasoner.analysis.cutsets.results import Analysis, top_event_of
from reasoner.asp.syntax import quote
from reasoner.common.errors import UsageError
from reasoner.common.resources import rules
from reasoner.faulttree.facts import Facts
from reasoner.faulttree.gates import FAILURE_RULES
from reasoner.faulttree.relations import (
    descriptive_relations,
    interface_relations,
    option_facts,
)
from reasoner.faulttree.relations import write as write_facts
from reasoner.reports.exports.caveats import warning_sentences
from reasoner.reports.rendering import Rendering, printable


def write(result: Analysis, rendering: Rendering) -> Iterator[str]:
    top = top_event_of(result)
    model = top.model
    architecture, options = model.loaded.require_architecture("--format lp"), top.options
    if options.where:
        raise UsageError(
            "--format lp does not take --where. Add your constraints to the program that it writes."
        )
    facts = Facts(model.structure, [result.tle]).require_whole("--format lp")
    yield "% Each answer set is one minimal cut set. Run: python -m clingo THIS_FILE 0\n%\n"
    yield from (f"% {text}\n" for text in warning_sentences(result.findings))
    yield from (f"% {printable(text)}\n" for text in result.scope.assumptions)
    yield "\n% The completed model.\n\n"
    yield option_facts(model.conditions)
    relations = chain(
        facts.relations(),
        interface_relations(architecture),
        descriptive_relations(architecture),
    )
    yield from write_facts(relations, quote, per_line=1)
    yield "\n" + rules("dependency", *FAILURE_RULES, "propagation", "loops", "minimal")
    if options.max_order is not None:
        yield f":- #count {{ Event : fault(Event) }} > {options.max_order}.\n"
    for name in options.containing:
        absent = ", ".join(f"not fault({quote(event)})" for event in model.names.events(name))
        yield f":- {absent}.\n"
    for name in options.excluding:
        yield from (f":- fault({quote(event)}).\n" for event in model.names.events(name))
