"""The command line. It parses arguments, calls the API, and reports how that went."""

from reasoner.cli.run import main

__all__ = ["main"]
