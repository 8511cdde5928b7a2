"""The account of the inputs, in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from reasoner.common.phrases import counted, listed
from reasoner.readers.stated.account import Account


def summary(account: Account) -> str:
    """Return one line on what kind of input it is, and on how much of it is used."""
    text = f"{account.kind}, {counted(account.used, account.items.removesuffix('s'))} used"
    if passed_over := sum(omission.number for omission in account.passed_over):
        text += f", {passed_over:,} passed over"
    return text


def details(account: Account) -> Iterator[str]:
    """Yield a line for each reason to pass something over, and for each column."""
    for omission in account.passed_over:
        where = f" ({listed(omission.where, 12)})" if omission.where else ""
        yield f"{omission.number:,} passed over: {omission.reason}{where}"
    for column in account.columns:
        unit = f", in {column.unit}" if column.unit else ""
        yield f"column {column.title}: {column.meaning or 'not read'}{unit}"


def as_json(account: Account) -> dict[str, Any]:
    """Return the account as plain dicts and lists."""
    return account._asdict() | {
        "passed_over": [omission._asdict() for omission in account.passed_over],
        "columns": [column._asdict() for column in account.columns],
    }
