"""The commands. Each is the module of its name here, and has a report of that name too."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from reasoner.common.options.groups import Running

COMMANDS = {
    "analyse": "derive the fault tree and the minimal cut sets",
    "check": "report what breaks the ontology's constraints",
    "simulate": "follow faults through time",
    "diagnose": "find the faults that explain what was seen",
    "fmea": "list the effects of each single fault",
    "query": "ask your own question, in ASP or SPARQL",
    "diff": "compare two designs",
    "improve": "find the cheapest way to mend a design",
    "draw": "draw the architecture",
    "convert": "write the completed graph",
}


class Command(NamedTuple):
    """What a command declares about itself: its help, its options, and how to run it."""

    description: str
    examples: list[str]
    options: type[Running]
    run: Callable[[Any, Any], Any]
    """Takes a LoadedModel and an instance of `options`. It is picklable, and so is its result."""
    unfinished: Callable[[Any, str], Any] | None = None
    """For scripts: from the options and a reason, the result that says that nothing was found."""
    for_tree_only: Callable[[Any, Any], Any] | None = None
    """Takes what `run` does, and returns the options for a format that shows only the tree."""
    has_layout: bool = False
    takes_broken_models: bool = False
    compares: bool = False
    """Whether `run` takes two designs instead, each a model with options of its own."""


def command_named(name: str) -> Command:
    """Import a command's module, and return its declaration."""
    command: Command = import_module(f"reasoner.analysis.commands.{name}").COMMAND
    return command
