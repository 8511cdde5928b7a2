"""Load a model, and ask it questions."""

import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from reasoner.analyses.analysis import analyse, default_tops
from reasoner.analyses.options import DEFAULT_LIMIT, Analysing, Modelling, Options, Searching, names_of
from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Drawing, Fmea, Simulation
from reasoner.analyses.study import Study
from reasoner.analyses.subject import Subject, read_subject
from reasoner.errors import ModelError, UsageError
from reasoner.files.inputs import Inputs
from reasoner.files.source import PathLike, read_source
from reasoner.files.text import decode
from reasoner.findings import Finding
from reasoner.notebook import Pictured
from reasoner.watch import supervised

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import rdflib

Names = str | Iterable[str]
Paths = PathLike | Iterable[PathLike]


class Reading(TypedDict, total=False):
    """Where else a model comes from, and how to read it. Each is the command line's option of that name."""

    data: Paths
    encoding: str | None
    endpoint: str | None
    graph: Names
    endpoint_timeout: float


class Checking(Reading, Modelling, total=False):
    """What `check` takes."""


def load(*paths: PathLike, timeout: float | None = None, **reading: Unpack[Reading]) -> "Model":
    """Read files as one model: RDF graphs and tables, or a fault tree in Open-PSA MEF.

    Raises InputError for what cannot be read, and ModelError for a model that breaks a constraint.
    """
    subject = supervised(lambda: _read(paths, dict(reading)), timeout)
    if any(finding.severity == "error" for finding in subject.findings):
        raise ModelError(subject.findings)
    return Model(subject)


def check(
    *paths: PathLike, rules: Paths = (), owl: bool = False, strict: bool = False, **options: Unpack[Checking]
) -> CheckReport:
    """Report every finding about a model, without raising for any.

    `rules` are files of a team's own ASP constraints, and `owl` also runs HermiT.
    """
    from reasoner.analyses.checking import check as check_subject

    reading = {name: value for name, value in options.items() if name in Reading.__annotations__}
    settings = Options.of({name: value for name, value in options.items() if name not in reading}, Modelling)

    def work() -> CheckReport:
        programs = [read_program(path) for path in _paths(rules)]
        return check_subject(_read(paths, reading), settings, programs, owl, strict)

    return supervised(work, settings.timeout)


class Model(Pictured):
    """A model that satisfies the constraints. Get one from `load`.

    A name may be an id, an IRI, a prefixed name, a label, or a component with one capability.
    """

    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def __repr__(self) -> str:
        return f"<Model of {', '.join(origin.name for origin in self._subject.origins)}>"

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The warnings and notes from reading the model."""
        return self._subject.findings

    @property
    def capabilities(self) -> tuple[str, ...]:
        """The ids of the components' capabilities, or of a finished tree's top gates."""
        finished = self._subject.finished
        return tuple(finished.tops if finished else self._subject.require_architecture("this").component_capabilities)

    @property
    def likely_top_events(self) -> tuple[str, ...]:
        """The capabilities that the model expects, or else those that supply nothing."""
        model = self._subject.architecture
        return tuple(model.expected or model.likely_tops) if model else self.capabilities

    def analyse(self, tle: str | None = None, **options: Unpack[Analysing]) -> Analysis:
        """The fault tree and minimal cut sets of a top event, or of the one that the model expects."""
        settings = Options.of(options, Analysing)

        def work() -> Analysis:
            study = Study(self._subject, settings)
            tops = default_tops(study) if tle is None else [study.top_named(tle)]
            if len(tops) > 1:
                raise UsageError(f"The model expects {', '.join(tops)}. Name one, or use analyse_many.")
            return analyse(study, tops)[0]

        return supervised(work, settings.timeout)

    def analyse_many(
        self,
        tles: Names | None = None,
        *,
        jobs: int = 1,
        scheduler: str | None = None,
        executor: "Executor | None" = None,
        **options: Unpack[Analysing],
    ) -> tuple[Analysis, ...]:
        """Analyse several top events, or those that the model expects. Pass `capabilities` for all.

        The work is spread over `jobs` processes, a Dask `scheduler` or an `executor` of your own.
        """
        settings = Options.of(options, Analysing)
        if jobs < 1 or (jobs > 1) + (scheduler is not None) + (executor is not None) > 1:
            raise UsageError("Give --jobs a number from 1 up, and use only one way to spread the work.")

        def work() -> tuple[Analysis, ...]:
            study = Study(self._subject, settings)
            tops = default_tops(study) if tles is None else list(dict.fromkeys(map(study.top_named, names_of(tles))))
            if scheduler is None and executor is None and min(jobs, len(tops)) <= 1:
                return analyse(study, tops)
            from reasoner.analyses.spreading import cluster, over, processes

            with ExitStack() as stack:
                pool = executor or stack.enter_context(
                    cluster(scheduler) if scheduler else processes(min(jobs, len(tops)))
                )
                return analyse(study, tops, over(pool))

        return supervised(work, settings.timeout)

    def simulate(
        self,
        faults: Names | Mapping[str, float | str] = (),
        *,
        expect: Names = (),
        delta: float | str | None = None,
        **options: Unpack[Modelling],
    ) -> Simulation:
        """Follow faults through time. Each is `NAME` or `NAME@TIME`, or a mapping gives their times."""
        from reasoner.analyses.simulation import simulate

        settings = Options.of(options, Modelling)
        timed = faults if isinstance(faults, Mapping) else names_of(faults)
        return supervised(
            lambda: simulate(Study(self._subject, settings), timed, names_of(expect), delta), settings.timeout
        )

    def diagnose(self, errors: Names, ok: Names = (), **options: Unpack[Searching]) -> Diagnosis:
        """The minimal sets of faults that put all of `errors` in error, and none of `ok`."""
        from reasoner.analyses.diagnosis import diagnose

        settings = Options.of(options, Searching)
        return supervised(
            lambda: diagnose(Study(self._subject, settings), names_of(errors), names_of(ok)), settings.timeout
        )

    def fmea(self, expect: Names = (), **options: Unpack[Modelling]) -> Fmea:
        """The effects of each single fault."""
        from reasoner.analyses.fmea import fmea

        settings = Options.of(options, Modelling)
        return supervised(lambda: fmea(Study(self._subject, settings), names_of(expect)), settings.timeout)

    def query(
        self,
        program: str,
        *,
        mode: Literal["all", "minimal", "brave", "cautious"] = "all",
        expect: Names = (),
        limit: int | None = DEFAULT_LIMIT,
        name: str = "the program",
        **options: Unpack[Modelling],
    ) -> Answers:
        """Run an ASP program over the predicates of docs/queries.md. Messages call it `name`."""
        from reasoner.analyses.query import query

        settings = Options.of({**options, "limit": limit}, Searching)
        return supervised(
            lambda: query(Study(self._subject, settings), program, name, mode, names_of(expect)), settings.timeout
        )

    def sparql(
        self, query: str, *, limit: int | None = DEFAULT_LIMIT, name: str = "the query", **options: Unpack[Modelling]
    ) -> Answers:
        """Run a SPARQL query over the completed graph, with `cigr:supplies` and `cigr:dependsOn`."""
        from reasoner.analyses.sparql import sparql

        settings = Options.of({**options, "limit": limit}, Searching)
        return supervised(lambda: sparql(Study(self._subject, settings), query, name), settings.timeout)

    def draw(self, expect: Names = (), **options: Unpack[Modelling]) -> Drawing:
        """The architecture, with the single points of failure of the expected or else the likely top events."""
        from reasoner.analyses.single_points import draw

        settings = Options.of(options, Modelling)
        return supervised(lambda: draw(Study(self._subject, settings), names_of(expect)), settings.timeout)

    def graph(self) -> "rdflib.Graph":
        """The completed graph."""
        from reasoner.analyses.completed_graph import completed_graph

        return completed_graph(self._subject)


def subject_of(model: Model) -> Subject:
    return model._subject


def read_program(path: PathLike) -> tuple[str, str]:
    """The text of a file with a program or a query, and its name for messages."""
    source = read_source(path)
    return decode(source, []), source.name


def _paths(given: Paths) -> list[PathLike]:
    return [given] if isinstance(given, str | os.PathLike) else list(given)


def _read(paths: Iterable[PathLike], reading: dict[str, Any]) -> Subject:
    if unknown := reading.keys() - Reading.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{min(unknown)}'")
    inputs = Inputs(reading.get("encoding"))
    for path in paths:
        inputs.add_model(path)
    graphs = names_of(reading.get("graph", ()))
    if endpoint := reading.get("endpoint"):
        inputs.add_endpoint(endpoint, graphs, reading.get("endpoint_timeout", 60.0))
    elif graphs:
        raise UsageError("--graph chooses among the graphs of an --endpoint. In a file, all graphs are merged.")
    inputs.require_one_kind()
    for path in _paths(reading.get("data", ())):
        inputs.add_data(path)
    return read_subject(inputs)
