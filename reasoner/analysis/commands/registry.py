"""The commands. Each is the module of its name here, and has a report of that name too."""

from importlib import import_module

from reasoner.analysis.commands.command import Command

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


def command_named(name: str) -> Command:
    command: Command = import_module(f"reasoner.analysis.commands.{name}").COMMAND
    return command
