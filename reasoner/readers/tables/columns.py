"""How the headers of a table are compared with the columns of reasoner/common/columns.py."""

import re

from reasoner.common.columns import PARAMETERS
from reasoner.common.numbers import plain

REMARK = "remark"
"""What `--column` maps a header to so that it is left unread, with no warning."""

NOT_IN_SERVICE = re.compile(
    r"(?:deleted|removed|future|planned|proposed|disconnected|abandoned|decommissioned|cancelled"
    r"|obsolete|out of service|not in service|not installed|normally open)\b",
    re.IGNORECASE,
)
"""Cells of an unread column, and headings, that make it one if they start so."""


def words_of(title: str) -> str:
    """A header in lower case with single spaces, so `Cable_No.` is `cable no`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain(title).strip("\"'` *"))
    text = text.casefold().replace("#", " no").replace("λ", "λ ").replace("n°", "no")
    return " ".join(re.sub(r"_|(?<=[a-z])-(?=[a-z])|\.(?=\s|$)", " ", text).split())


def is_failure_data(name: str) -> bool:
    """Whether a column of ours holds only numbers that change no cut set."""
    return name in PARAMETERS or name == "availability"
