"""Numbers as people write them. Each reader returns None for what is malformed or out of range."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NUMBER = re.compile(
    r"""\+? (?P<digits> [0-9]+ [.,]? [0-9]* | [.,] [0-9]+ )
        (?: [eE] (?P<e> [+-]? [0-9]{1,4} )
          | \s* [x\u00d7*·] \s* 10 \s* (?: \^ | \*\* | (?=-) ) \(? (?P<power> [+-]? [0-9]{1,4} ) \)?
        )?""",
    re.VERBOSE,
)
_MAY_BE_GROUPED = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def plain(text: str) -> str:
    """Return the text stripped, with its full-width forms, superscripts and dashes in ASCII."""
    if text.isascii():
        return text.strip()
    text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", text))
    return re.sub("[\u2010-\u2015\u2212]", "-", text).strip()


@lru_cache(maxsize=2**16)
def leading_number(text: str) -> tuple[Decimal, str] | None:
    """Return the number that the text starts with, and the rest. It may have a decimal comma.

    `8,760` is refused, as it may be eight or eight thousand.
    """
    text = plain(text)
    match = _NUMBER.match(f"1 x {text}" if text.startswith("10^") else text)
    if not match or _MAY_BE_GROUPED.fullmatch(match[0]):
        return None
    exponent = match["e"] or match["power"] or 0
    rest = match.string[match.end() :].strip()
    return Decimal(f"{match['digits'].replace(',', '.')}e{exponent}"), rest


def as_float(value: Decimal) -> float | None:
    """Return the value as a float, or None if a float cannot hold it."""
    result = float(value)
    return result if math.isfinite(result) and (result != 0 or value == 0) else None


def number(text: str) -> float | None:
    """Read a finite number that is not negative, perhaps with a percent sign."""
    found = leading_number(text)
    if found is None or found[1] not in ("", "%"):
        return None
    return as_float(found[0] / 100 if found[1] else found[0])


def truth(text: str) -> int | None:
    """Read `true` or `1` as 1, and `false` or `0` as 0."""
    return {"true": 1, "1": 1, "false": 0, "0": 0}.get(text.strip().casefold())
