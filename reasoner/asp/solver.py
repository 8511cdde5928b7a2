"""Running clingo."""

from collections.abc import Callable, Iterable, Sequence

import clingo

_WAIT_SECONDS = 0.05


def ground(parts: Iterable[str], arguments: Sequence[str] = ()) -> clingo.Control:
    """Return a solver that has grounded some pieces of a program."""
    control = clingo.Control(["--warn=none", *arguments])
    for part in parts:
        control.add(part)
    control.ground([("base", [])])
    return control


def configure(control: clingo.Control, **settings: object) -> None:
    """Change options of the search between calls."""
    for name, value in settings.items():
        setattr(control.configuration.solve, name, str(value))


def solve(
    control: clingo.Control,
    on_model: Callable[[clingo.Model], bool | None],
    assumptions: Sequence[tuple[clingo.Symbol, bool]] = (),
) -> clingo.SolveResult:
    """Search until `on_model` returns False. The result says whether the search was exhausted.

    clingo searches in a thread of its own, so that an interruption reaches this one. Leaving the
    `with` block ends that search.
    """
    with control.solve(assumptions, on_model=on_model, async_=True) as search:
        while not search.wait(_WAIT_SECONDS):
            pass
        result: clingo.SolveResult = search.get()
    return result
