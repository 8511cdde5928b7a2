"""The command line. It parses arguments, runs one command, and reports how that went."""

from reasoner.cli.run import main

__all__ = ["main"]
