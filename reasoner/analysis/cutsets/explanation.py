"""How a cut set leads to its top event."""

from dataclasses import replace

from reasoner.analysis.cutsets.results import Analysis, top_event_of, with_stop
from reasoner.analysis.simulation.narration import Narrator
from reasoner.analysis.simulation.step import Step
from reasoner.analysis.simulation.timeline import Timeline
from reasoner.common.errors import LimitError, UsageError
from reasoner.runtime.stopping import interruptible


def explained(result: Analysis) -> Analysis:
    """Add to an analysis, for each listed cut set, the steps that lead to the top event."""
    top = top_event_of(result)
    most = top.model.loaded.limits.explained_sets
    if result.cut_sets.size > most:
        raise UsageError(
            f"--explain takes at most {most:,} cut sets. Lower --limit or --max-order."
        )
    timeline, narrator = Timeline(top.logic), Narrator(top.model, top.logic)
    chains: list[tuple[Step, ...]] = []

    def explain_each() -> None:
        for members in result.cut_sets:
            events = [top.logic.event_numbers[id] for id in members]
            chains.append(tuple(narrator.steps(timeline.chain(events, top.gate))))

    try:
        interruptible(explain_each)
    except LimitError as error:
        result = with_stop(result, str(error))
    return replace(result, explanations=tuple(chains))


def origins_of_error(result: Analysis) -> list[Step]:
    """Return the first errors behind a top event that holds with no fault."""
    top = top_event_of(result)
    steps = Narrator(top.model, top.logic).steps(Timeline(top.logic).chain([], top.gate))
    return [step for step in steps if not step.causes]
