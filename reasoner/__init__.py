"""Fault trees and minimal cut sets, derived from a system's architecture.

    import reasoner

    result = reasoner.load("examples/cables.ttl").analyse("deposit ink")
    print(result.cut_sets)

The names in `__all__` are the public API. docs/python.md describes it.
"""

from reasoner.analyses.listing import Listing
from reasoner.analyses.results import (
    Analysis,
    Answers,
    CheckReport,
    Diagnosis,
    Drawing,
    FailureMode,
    Fmea,
    Inspection,
    MinimalSets,
    Requirement,
    Simulation,
    Step,
)
from reasoner.engines.probability import Importance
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
from reasoner.model import Model, check, load
from reasoner.reports.output import render, save
from reasoner.tree.fault_tree import Event, FaultTree, Gate
from reasoner.version import VERSION as __version__

__all__ = [
    "Analysis",
    "Answers",
    "CheckReport",
    "Diagnosis",
    "Drawing",
    "Event",
    "FailureMode",
    "FaultTree",
    "Finding",
    "Fmea",
    "Gate",
    "Importance",
    "InputError",
    "Inspection",
    "LimitError",
    "Listing",
    "MinimalSets",
    "Model",
    "ModelError",
    "ReasonerError",
    "Requirement",
    "Simulation",
    "Step",
    "UnknownNameError",
    "UsageError",
    "VerificationError",
    "__version__",
    "check",
    "load",
    "render",
    "save",
]
