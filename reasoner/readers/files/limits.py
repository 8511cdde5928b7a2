"""How much input is accepted. docs/input.md lists these limits, and how to raise them."""

import os

from reasoner.common.errors import InputError, UsageError

DEFAULTS = {
    "FILE_BYTES": 2**30,
    "UNPACKED_BYTES": 2**30,
    "ENTITY_CHARS": 2**16,
    "NESTING": 500,
    "SHEET_CELLS": 20_000_000,
}


def limit(name: str) -> int:
    """Return a limit's value: that of its environment variable, or else the default."""
    variable = f"CIG_REASON_MAX_{name}"
    try:
        return int(os.environ.get(variable, DEFAULTS[name]))
    except ValueError:
        raise UsageError(f"{variable} must be a whole number.") from None


def exceeded(name: str, place: str, what: str) -> InputError:
    """Return the error for input that is over a limit."""
    return InputError(
        f"{place}: {what} exceeds the limit of {limit(name):,}. "
        f"If the file is genuine, set CIG_REASON_MAX_{name} higher."
    )


def enforce(name: str, amount: int, place: str, what: str) -> None:
    """Raise InputError if `amount` is over the limit called `name`."""
    if amount > limit(name):
        raise exceeded(name, place, what)
