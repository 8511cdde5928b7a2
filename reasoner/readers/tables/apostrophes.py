"""The apostrophe that keeps a cell text in a spreadsheet, as in `'-K1` or `'007`."""

import re

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_BETWEEN_DIGITS = r"[\s.,:/+\-%()$€£¥]"
_CONVERTED = re.compile(
    rf"""\s*[=+\-@\uff1d\uff0b\uff0d\uff20]
       | (?: true | false | \#(?:n/a|\w[\w/]*[!?]) )\Z
       | (?=\D*\d) (?![1-9][0-9]{{0,10}}\Z|0\Z)
         (?: \d | {_BETWEEN_DIGITS} | {_MONTH} | (?<=[\d.])[et](?=[-+\d])
           | (?<=[\d\s])[ap]m\Z | (?<=\s)[ap]\Z )++\Z""",
    re.IGNORECASE | re.VERBOSE,
)


def is_converted(text: str) -> bool:
    """Return whether a spreadsheet would make a formula, a date or another value of this text.

    A short whole number such as 101 does not count, as it is shown and saved as it was written.
    """
    return bool(_CONVERTED.match(text))


def with_apostrophe(text: str) -> str:
    """Return the text as a CSV file must hold it for it to stay text."""
    return f"'{text}" if is_converted(text.lstrip("'")) else text


def without_apostrophe(cell: str) -> str:
    """Undo `with_apostrophe`. A name such as `'t Zand` stays as it is."""
    return cell[1:] if cell[:1] == "'" and is_converted(cell.lstrip("'")) else cell
