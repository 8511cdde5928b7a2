"""The facts and the rules as one program, for plain clingo."""

from collections.abc import Iterator
from itertools import chain

from reasoner.analyses.results import Analysis, context_of
from reasoner.errors import UsageError
from reasoner.facts.completed import descriptive_relations, failure_relations, interface_relations, option_facts
from reasoner.facts.completed import write as write_facts
from reasoner.facts.syntax import quote
from reasoner.reports.style import Style
from reasoner.resources import rules
from reasoner.theory.gates import FAILURE_RULES


def write(result: Analysis, style: Style) -> Iterator[str]:
    study = context_of(result).study
    model, options = study.subject.require_architecture("--format lp"), study.options
    if options.where:
        raise UsageError("--format lp does not take --where. Add your constraints to the program that it writes.")
    yield "% Each answer set is one minimal cut set. Run: python -m clingo THIS_FILE 0\n\n% The completed model.\n\n"
    yield option_facts(study.setting)
    relations = chain(
        failure_relations(model, study.setting, [result.tle]), interface_relations(model), descriptive_relations(model)
    )
    yield from write_facts(relations, quote, per_line=1)
    yield "\n" + rules("dependency", *FAILURE_RULES, "propagation", "minimal")
    if options.max_order is not None:
        yield f":- #count {{ Event : fault(Event) }} > {options.max_order}.\n"
    for name in options.containing:
        yield ":- " + ", ".join(f"not fault({quote(event)})" for event in study.events_named(name)) + ".\n"
    for name in options.excluding:
        yield from (f":- fault({quote(event)}).\n" for event in study.events_named(name))
