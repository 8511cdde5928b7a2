"""The commands and their options."""

import argparse
from collections.abc import Callable
from typing import NoReturn

from reasoner.analyses.options import CHOICES, DEFAULT_LIMIT
from reasoner.errors import UsageError
from reasoner.phrases import did_you_mean, nearest
from reasoner.version import VERSION

_OVERVIEW = """\
Derive the fault tree and the minimal cut sets of a top event from a system's architecture.
A MODEL is an RDF graph, a connection table (CSV or xlsx), an Open-PSA MEF tree, or - for standard input.

other commands, each with its own --help:
  check      report what breaks the ontology's constraints
  simulate   follow faults through time
  diagnose   find the faults that explain what was seen
  fmea       list the effects of each single fault
  query      ask your own question, in ASP or SPARQL
  draw       draw the architecture
  convert    write the completed graph"""

_EXAMPLES = {
    "analyse": [
        "examples/printer.owl --tle 'deposit ink'",
        "examples/cables.ttl --tle f --by object --format json",
        "examples/engine.csv --tle propeller --loops sustained --data examples/engine-data.csv --mission-time 2",
        "examples/engine.csv --tle propeller --loops sustained --by object -o report.html",
    ],
    "check": ["check examples/engine.csv", "check examples/printer.owl --strict --format json"],
    "simulate": ["simulate examples/cables.ttl --fault h0@2 --fault k1@5 --expect f"],
    "diagnose": ["diagnose examples/printer.owl --error deposit_ink --ok wire_out"],
    "fmea": ["fmea examples/engine.csv --by object -o fmea.xlsx"],
    "query": ["""query examples/cables.ttl -e '{ fault(E) : event(E) } 1. :- not error("f"). #show fault/1.'"""],
    "draw": ["draw examples/printer.owl -o printer.svg"],
    "convert": ["convert examples/engine.csv -o engine.ttl"],
}
_STATUS = """\
exit status: 0 done; 1 a constraint or a requirement is broken; 2 bad usage or unreadable input;
3 stopped by --timeout or a resource limit; 130 interrupted."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        unknown = message.partition("unrecognized arguments: ")[2].split()[:1]
        hint = did_you_mean(nearest(unknown[0], self._option_string_actions, 1, 0.7)) if unknown else ""
        raise UsageError(f"{message}.{hint} See {self.prog} --help.")


def parse(words: list[str]) -> argparse.Namespace:
    command, words = (words[0], words[1:]) if words and words[0] in _COMMANDS else ("analyse", words or ["--help"])
    description, *groups = _COMMANDS[command]
    parser = _Parser(
        prog="cig-reason" + f" {command}" * (command != "analyse"),
        usage="%(prog)s MODEL... [options]",
        description=description,
        epilog="examples:\n" + "".join(f"  cig-reason {line}\n" for line in _EXAMPLES[command]) + "\n" + _STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument("models", nargs="*", metavar="MODEL", default=[], help="files that make one model")
    parser.add_argument("--version", action="version", version=f"cig-reason {VERSION}")
    for add in (*groups, _input, _output):
        add(parser)
    parser.set_defaults(command=command, format=None, output=None, timeout=None, tree=False, full_tree=False)
    return parser.parse_intermixed_args(words)


def _limit(text: str) -> int | None:
    if text != "all" and not text.isdecimal():
        raise argparse.ArgumentTypeError(f"give a whole number or all, not {text}")
    return None if text == "all" else int(text)


def _input(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("--data", action="append", metavar="FILE", help="failure data: name, and probability or failure_rate")
    add("--encoding", metavar="NAME", help="the code page of files that are not UTF-8, such as cp1250")
    add("--endpoint", metavar="URL", help="read the model from a SPARQL server")
    add("--graph", action="append", metavar="IRI", help="read only this graph of the server")
    add("--endpoint-timeout", type=float, metavar="SECONDS", help="how long the server may stay silent (60)")


def _output(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", metavar="FILE", help="write here, in the format of the suffix")
    add("--format", help="text, json, html, svg, png, pdf, dot, mef, galileo, csv, xlsx, lp, shacl, turtle, rdfxml, "
        "ntriples, nquads, trig or jsonld, as far as the command has them")  # fmt: skip
    add("--timeout", type=float, metavar="SECONDS", help="stop after this long, and report what was found")


def _modelling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("modelling").add_argument
    add("--by", choices=CHOICES["by"], help="what a basic event is (capability, unless the data names only objects)")
    add("--loops", choices=CHOICES["loops"], help="a loop keeps itself going (the default), or needs an origin")
    add("--channel-supply", choices=CHOICES["channel_supply"], help="how many of its producers a channel needs (any)")
    add(
        "--unsupplied", choices=CHOICES["unsupplied"], help="a need with no supplier is lost (the default), or an event"
    )
    add("--failed", action="append", metavar="NAME", help="take as failed from the start")
    add("--perfect", action="append", metavar="NAME", help="take as unable to fail")
    add("--perfect-channels", action="store_true", help="channels have no faults of their own")
    add("--perfect-components", action="store_true", help="components have no faults of their own")
    add("--mission-time", type=float, metavar="HOURS", help="turns failure rates into probabilities")
    add("--default-probability", type=float, metavar="P", help="for events with no data")


def _search(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--max-order", type=int, metavar="N", help="only sets of N events or fewer")
    add("--limit", type=_limit, metavar="N", help=f"list N sets ({DEFAULT_LIMIT}); all, or 0 for counts only")
    add("--engine", choices=CHOICES["engine"], help="clingo, decision diagrams, or whichever suits (auto)")
    add("--node-budget", type=int, metavar="N", help="how many nodes a decision diagram may take to build")


def _analysis(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("top events").add_argument
    add("--tle", action="append", metavar="NAME", help="the top event: an id, IRI or label; may repeat")
    add("--all", action="store_true", help="every capability of every component")
    add("--jobs", type=int, metavar="N", help="spread top events over N processes")
    add("--scheduler", metavar="ADDRESS", help="spread them over a Dask cluster")
    add = parser.add_argument_group("results").add_argument
    add("--sort", choices=CHOICES["sort"], help="list the smallest sets (the default), or the most probable")
    add("--containing", action="append", metavar="NAME", help="only sets that hold this")
    add("--excluding", action="append", metavar="NAME", help="only sets that do not")
    add("--where", action="append", metavar="CONSTRAINTS", help="only sets that satisfy these ASP constraints")
    add("--importance", action="store_true", help="rank the events")
    add("--path-sets", action="store_true", help="also list the minimal path sets")
    add("--explain", action="store_true", help="show how each cut set leads to the top event")
    add("--tree", action="store_true", help="include the fault tree in JSON")
    add("--full-tree", action="store_true", help="keep gates with one input, and fold nothing")
    add("--verify", action="store_true", help="run both engines, and fail if they differ")
    add("--require-order", type=int, metavar="N", help="fail if a cut set has fewer than N events")
    add("--require-probability", type=float, metavar="P", help="fail if the top event is likelier than P")


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    parser.add_argument("--rules", action="append", metavar="FILE", help="your own ASP constraints")
    parser.add_argument("--owl", action="store_true", help="also run the HermiT reasoner, which needs Java")


def _expect(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--expect", "--tle", action="append", metavar="NAME", help="a capability that is expected")


def _simulate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--fault", action="append", dest="faults", metavar="NAME[@TIME]", help="a fault, and when")
    parser.add_argument("--delta", metavar="DURATION", help="how long a channel takes to run empty, as in 5s")


def _diagnose(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--error", action="append", dest="errors", default=[], metavar="NAME", help="seen in error")
    parser.add_argument("--ok", action="append", metavar="NAME", help="seen working")


def _query(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-e", action="append", dest="texts", metavar="PROGRAM", help="an ASP program")
    parser.add_argument("--program", metavar="FILE", help="a file with an ASP program")
    parser.add_argument("--sparql", metavar="FILE", help="a file with a SPARQL query")
    for mode, text in (
        ("minimal", "only answers whose faults include those of no other"),
        ("brave", "the atoms that hold in some answer"),
        ("cautious", "the atoms that hold in every answer"),
    ):
        parser.add_argument(f"--{mode}", action="append_const", dest="modes", const=mode, help=text)
    parser.add_argument("--limit", type=_limit, metavar="N", help=f"list N answers ({DEFAULT_LIMIT}), or all")


_COMMANDS: dict[str, tuple[str, *tuple[Callable[[argparse.ArgumentParser], None], ...]]] = {
    "analyse": (_OVERVIEW, _analysis, _search, _modelling),
    "check": ("Report everything that breaks the constraints, or looks unintended.", _check, _modelling),
    "simulate": ("Follow faults through time, and say why each error happens.", _simulate, _expect, _modelling),
    "diagnose": ("Find the minimal sets of faults that explain what was seen.", _diagnose, _search, _modelling),
    "fmea": ("List what each basic event does alone.", _expect, _modelling),
    "query": ("Run an ASP program over the failure logic, or SPARQL over the graph.", _query, _expect, _modelling),
    "draw": ("Draw the architecture, with its single points of failure marked.", _expect, _modelling),
    "convert": ("Write the graph with everything that is implied, in any RDF syntax.",),
}
