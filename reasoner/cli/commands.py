"""From parsed arguments to one call of the API."""

from argparse import Namespace
from typing import Any

import reasoner
from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Drawing, Fmea, Simulation
from reasoner.errors import UsageError
from reasoner.model import Model, Reading, read_program
from reasoner.reports.output import PICTURES, Result, choose_format

_KINDS: dict[str, type] = {
    "analyse": Analysis,
    "check": CheckReport,
    "simulate": Simulation,
    "diagnose": Diagnosis,
    "fmea": Fmea,
    "query": Answers,
    "draw": Drawing,
    "convert": Model,
}
_NOT_OPTIONS = ("command", "models", "format", "output", "timeout", "tree", "full_tree")
TREE_ONLY = (*PICTURES, "mef", "galileo")
"""Formats of an analysis that hold no cut set."""


def format_of(arguments: Namespace) -> str:
    is_many = "all" in arguments or len(set(getattr(arguments, "tle", ()))) > 1
    return choose_format(tuple if is_many else _KINDS[arguments.command], arguments.format, arguments.output)


def perform(arguments: Namespace, format: str) -> Result:
    options = {name: value for name, value in vars(arguments).items() if name not in _NOT_OPTIONS}
    if arguments.command == "check":
        return reasoner.check(*arguments.models, **options)
    reading = {name: options.pop(name) for name in Reading.__annotations__ if name in options}
    if arguments.command == "query":
        return _query(arguments.models, reading, options)
    if "all" in options and "tle" in options:
        raise UsageError("Give either --tle or --all.")
    model = reasoner.load(*arguments.models, **reading)
    if arguments.command == "analyse":
        return _analyse(model, format, options)
    result: Result = model if arguments.command == "convert" else getattr(model, arguments.command)(**options)
    return result


def _analyse(model: Model, format: str, options: dict[str, Any]) -> Result:
    everything = options.pop("all", False)
    tles = model.capabilities if everything else options.pop("tle", None)
    if "where" in options:
        options["where"] = "\n".join(options["where"])
    if format in TREE_ONLY:
        options = {"max_order": 1} | options
    results = model.analyse_many(tles, **options)
    return results if everything or len(results) > 1 or len(set(tles or ())) > 1 else results[0]


def _query(paths: list[str], reading: dict[str, Any], options: dict[str, Any]) -> Result:
    sources = {name: options.pop(name) for name in ("texts", "program", "sparql") if name in options}
    modes = set(options.pop("modes", ()))
    if len(sources) != 1:
        raise UsageError("Give one of -e PROGRAM, --program FILE and --sparql FILE.")
    if len(modes) > 1:
        raise UsageError("Give only one of --minimal, --brave and --cautious.")
    if "sparql" in sources and (modes or "expect" in options):
        raise UsageError("--minimal, --brave, --cautious and --expect are for ASP programs, not for --sparql.")
    text, name = ("\n".join(sources["texts"]), "-e") if "texts" in sources else read_program(*sources.values())
    model = reasoner.load(*paths, **reading)
    if "sparql" in sources:
        return model.sparql(text, name=name, **options)
    return model.query(text, name=name, mode=modes.pop() if modes else "all", **options)
