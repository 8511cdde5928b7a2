"""Running clingo so that it can be stopped, and reading large answers quickly."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import clingo

from reasoner.watch import checkpoint, interruptible


def ground(parts: Iterable[str], arguments: Sequence[str] = ()) -> clingo.Control:
    control = clingo.Control(["--warn=none", *arguments])
    for part in parts:
        checkpoint()
        control.add(part)
    control.ground([("base", [])])
    checkpoint()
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
    """Search until `on_model` returns False. The result says whether the search was exhausted."""
    checkpoint()
    with interruptible(control.interrupt):
        return control.solve(assumptions, on_model=on_model)


def only_answer(control: clingo.Control) -> dict[str, list[list[Any]]]:
    """The arguments of the shown atoms of a program that makes no choices, by predicate.

    They may be numbers, or terms such as `inlet(3,5)`, which come back as that text. Asking clingo for
    each argument would take longer than grounding, so the whole answer is printed once and read as JSON.
    """
    printed: list[str] = []
    solve(control, lambda model: printed.append(str(clingo.Tuple_(model.symbols(shown=True)))))
    checkpoint()
    (text,) = printed
    text = re.sub(r"(sole|inlet|outlet)\(([-0-9,]+)\)", r'"\1 \2"', text[1:-1].rstrip(","))
    atoms: dict[str, list[list[Any]]] = defaultdict(list)
    rows = '["' + text[:-1].replace("(", '",').replace("),", '],["') + "]" if text else ""
    for predicate, *arguments in json.loads(f"[{rows}]"):
        atoms[predicate].append(arguments)
    return atoms
