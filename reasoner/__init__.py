"""Fault trees and minimal cut sets, derived from a system's architecture.

    import reasoner

    result = reasoner.load("examples/cables.ttl").analyse("deposit ink")
    print(result.cut_sets)

The names in `__all__` are the public API. docs/python.md describes it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reasoner import display
from reasoner.errors import (
    InputError,
    LimitError,
    ModelError,
    ReasonerError,
    UnknownNameError,
    UsageError,
    VerificationError,
)
from reasoner.findings import Finding
from reasoner.scope import Scope
from reasoner.version import VERSION as __version__

if TYPE_CHECKING:
    from reasoner.commands.check import CheckReport
    from reasoner.commands.diagnose import Diagnosis, Inspection
    from reasoner.commands.diff import Difference
    from reasoner.commands.draw import Drawing
    from reasoner.commands.fmea import FailureMode, Fmea
    from reasoner.commands.improve import Budget, Improvement
    from reasoner.commands.query import Answers
    from reasoner.commands.simulate import Simulation
    from reasoner.cutsets.listing import Listing
    from reasoner.cutsets.results import Analysis, MinimalSets, Requirement, Uncertainty
    from reasoner.design.changes import Change
    from reasoner.design.comparison import Comparison
    from reasoner.design.duplicates import Duplicate
    from reasoner.design.search import Obstacle
    from reasoner.dynamics.step import Step
    from reasoner.engines.probability import Importance
    from reasoner.model import Model, check, diff, load
    from reasoner.saving import render, save
    from reasoner.tree.fault_tree import Event, FaultTree, Gate

_IMPORTED_ON_USE = {
    "commands.check": ["CheckReport"],
    "commands.diagnose": ["Diagnosis", "Inspection"],
    "commands.diff": ["Difference"],
    "commands.improve": ["Budget", "Improvement"],
    "design.changes": ["Change"],
    "design.comparison": ["Comparison"],
    "design.duplicates": ["Duplicate"],
    "design.search": ["Obstacle"],
    "commands.draw": ["Drawing"],
    "commands.fmea": ["FailureMode", "Fmea"],
    "commands.query": ["Answers"],
    "commands.simulate": ["Simulation"],
    "cutsets.listing": ["Listing"],
    "cutsets.results": ["Analysis", "MinimalSets", "Requirement", "Uncertainty"],
    "dynamics.step": ["Step"],
    "engines.probability": ["Importance"],
    "model": ["Model", "check", "diff", "load"],
    "saving": ["render", "save"],
    "tree.fault_tree": ["Event", "FaultTree", "Gate"],
}
"""So that the command line loads only the command that it runs."""

__all__ = [
    "Analysis",
    "Answers",
    "Budget",
    "Change",
    "CheckReport",
    "Comparison",
    "Diagnosis",
    "Difference",
    "Drawing",
    "Duplicate",
    "Event",
    "FailureMode",
    "FaultTree",
    "Finding",
    "Fmea",
    "Gate",
    "Importance",
    "Improvement",
    "InputError",
    "Inspection",
    "LimitError",
    "Listing",
    "MinimalSets",
    "Model",
    "ModelError",
    "Obstacle",
    "ReasonerError",
    "Requirement",
    "Scope",
    "Simulation",
    "Step",
    "Uncertainty",
    "UnknownNameError",
    "UsageError",
    "VerificationError",
    "__version__",
    "check",
    "diff",
    "load",
    "render",
    "save",
]


def __getattr__(name: str) -> object:
    for module, names in _IMPORTED_ON_USE.items():
        if name in names:
            return getattr(import_module(f"reasoner.{module}"), name)
    raise AttributeError(f"module 'reasoner' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__


def _as_html(value: object) -> str:
    from reasoner.jupyter import as_html

    return as_html(value)


def _as_svg(value: object) -> str:
    from reasoner.jupyter import as_svg

    return as_svg(value)


display.renderers.update(html=_as_html, svg=_as_svg)
