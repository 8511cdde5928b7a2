"""The Galileo format, within what Storm reads. It has no labels, so those go in comments."""

from collections.abc import Iterator

from reasoner.analyses.results import Analysis, context_of
from reasoner.errors import UsageError
from reasoner.reports.exports.naming import legal_names
from reasoner.reports.style import Style, printable


def write(result: Analysis, style: Style) -> Iterator[str]:
    context = context_of(result)
    tree, study = context.tree, context.study
    if bare := [id for id in tree.events if id not in study.data and study.chance(id) is None]:
        raise UsageError(f"Galileo needs a number for every event. {study.lack_of_data(bare).message}")
    names = legal_names(tree, ("toplevel", "param"))
    if (hours := study.options.mission_time) is not None:
        yield _comment(f"Rates are per hour. The mission time is {hours:g} hours.")
    yield f'toplevel "{names[tree.top]}";\n'
    for id, gate in tree.gates.items():
        operator = f"{gate.min}of{len(gate.inputs)}" if gate.type == "atleast" else gate.type
        inputs = " ".join(f'"{names[below]}"' for below in gate.inputs)
        yield _comment(f"{id}: {gate.label}")
        if inputs:
            yield f'"{names[id]}" {operator} {inputs};\n'
        else:
            yield f'"{names[id]}" prob={int(gate.type == "and")} dorm=1;\n'
    for id, event in tree.events.items():
        datum = study.data.get(id)
        is_rate = datum is not None and datum.is_rate and datum.hours in (None, hours)
        yield _comment(f"{id}: {event.label}" + (f" <{event.iri}>" if event.iri else ""))
        number = f"lambda={datum.value!r}" if datum and is_rate else f"prob={study.chance(id)!r}"
        yield f'"{names[id]}" {number} dorm=1;\n'


def _comment(text: str) -> str:
    return "// " + printable(text).replace("/*", "/ *").replace("*/", "* /") + "\n"
