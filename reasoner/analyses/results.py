"""The answers. All are frozen values; docs/output.md gives their JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from reasoner.analyses.listing import Listing
from reasoner.engines.probability import Importance
from reasoner.errors import LimitError
from reasoner.findings import Finding
from reasoner.notebook import Pictured, Tabular
from reasoner.tree.fault_tree import FaultTree
from reasoner.tree.logic import Logic
from reasoner.tree.unrolling import Unroller
from reasoner.watch import supervised

if TYPE_CHECKING:
    from reasoner.analyses.study import Study

_READABLE = 400


@dataclass(frozen=True)
class Context:
    """Where an analysis came from, for the reports that draw or export it."""

    study: "Study"
    logic: Logic
    top: int

    @cached_property
    def unroller(self) -> Unroller:
        return Unroller(self.logic, self.top)

    @cached_property
    def tree(self) -> FaultTree:
        return self.unroller.tree()

    @property
    def shows_loops(self) -> bool:
        """Whether people are shown loops as loops, because unrolling them would bury the reader."""
        return self.unroller.size - self.unroller.nodes > _READABLE

    @cached_property
    def looped_tree(self) -> FaultTree:
        return self.unroller.tree(unroll=False) if self.unroller.passes else self.tree

    @property
    def readable_tree(self) -> FaultTree:
        return self.looped_tree if self.shows_loops else self.tree


@dataclass(frozen=True)
class Step:
    """One thing that happens after a fault."""

    time: float
    """In depletion delays."""
    kind: Literal["fault_creation", "fault_activation", "error", "depletion"]
    subject: str
    """The id of the event or, for an error or a depletion, of the capability that it stops."""
    text: str
    causes: tuple[int, ...] = ()
    """The positions of the earlier steps that led to it."""


@dataclass(frozen=True)
class Requirement:
    kind: Literal["order", "probability"]
    bound: float
    met: bool | None
    """None where the search was too incomplete to tell, which is no pass."""
    message: str
    offending: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class MinimalSets:
    """Minimal path sets. The fields mean what they do for cut sets."""

    sets: Listing
    count: int | None
    complete: bool


@dataclass(frozen=True)
class Analysis(Tabular):
    """The minimal cut sets of one top event. `[()]` means in error with no fault, and `[]` cannot fail."""

    tle: str
    cut_sets: Listing
    count: int | None = None
    count_by_order: Mapping[int, int] | None = None
    """These two cover all sets within `max_order` and the filters, listed or not. None is unknown."""
    complete: bool = False
    """Whether `cut_sets` holds all of those."""
    complete_to_order: int | None = None
    """If it does not, the order up to which it does; None where not even order 0 is settled."""
    single_points: tuple[str, ...] | None = None
    """The events that cause the top event alone, whatever the filters and the limit."""
    probability: float | None = None
    probability_bounds: tuple[float, float] | None = None
    """A lower and an upper bound, where the exact probability is out of reach."""
    engine: Literal["asp", "diagram"] | None = None
    importance: Mapping[str, Importance] | None = None
    path_sets: MinimalSets | None = None
    explanations: tuple[tuple[Step, ...], ...] | None = None
    """For each listed cut set, the chain that leads to the top event."""
    requirements: tuple[Requirement, ...] = ()
    stopped: str | None = None
    """Why the work ended before it had all that was asked for."""
    label: str = ""
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    _context: Context | None = field(default=None, repr=False, compare=False)

    @property
    def tree(self) -> FaultTree:
        """The fault tree, which is built when it is first asked for."""
        return supervised(lambda: context_of(self).tree)


def context_of(analysis: Analysis) -> Context:
    if analysis._context is None:
        raise LimitError("This analysis was stopped before its failure logic was derived.")
    return analysis._context


@dataclass(frozen=True)
class CheckReport(Tabular):
    conforms: bool
    """Whether there is no error and, if the check was strict, no warning."""
    findings: tuple[Finding, ...]
    summary: str = ""


@dataclass(frozen=True)
class Simulation(Tabular):
    errors: Mapping[str, float]
    """When each capability goes into error, in depletion delays."""
    dormant: tuple[str, ...]
    timeline: tuple[Step, ...]
    delta: tuple[float, str] | None = None
    """The duration of one depletion delay, and its unit."""
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    _study: "Study | None" = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Inspection:
    capability: str
    label: str
    share_in_error: float
    """The part of the listed diagnoses, by probability where there is data, that would have it in error."""


@dataclass(frozen=True)
class Diagnosis(Tabular):
    diagnoses: Listing
    complete: bool
    count: int | None = None
    inspect: Inspection | None = None
    stopped: str | None = None
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class FailureMode:
    """What one basic event does alone."""

    event: str
    label: str
    local: tuple[str, ...]
    """The expected capabilities that it stops directly."""
    lost: tuple[str, ...]
    """All those that it stops, less any that are in error anyway."""
    top_events: tuple[str, ...]
    probability: float | None = None

    @property
    def single_point(self) -> bool:
        return bool(self.top_events)


@dataclass(frozen=True)
class Fmea(Tabular):
    modes: tuple[FailureMode, ...]
    top_events: tuple[str, ...]
    already_in_error: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def effects(self) -> Mapping[str, tuple[str, ...]]:
        return {mode.event: mode.lost for mode in self.modes}


@dataclass(frozen=True)
class Drawing(Pictured):
    """The architecture, ready to be saved as a picture."""

    top_events: tuple[str, ...]
    single_points: tuple[str, ...]
    """The events that cause one of the top events alone."""
    findings: tuple[Finding, ...] = ()
    _study: "Study" = field(kw_only=True, repr=False, compare=False)


@dataclass(frozen=True)
class Answers(Tabular):
    """The answer sets of an ASP program, or the rows of a SPARQL query."""

    answers: tuple[tuple[str, ...], ...]
    complete: bool
    mode: Literal["all", "minimal", "brave", "cautious", "sparql"] = "all"
    cost: tuple[int, ...] = ()
    """The optimum, where the program minimises or maximises."""
    variables: tuple[str, ...] = ()
    stopped: str | None = None
    findings: tuple[Finding, ...] = ()
