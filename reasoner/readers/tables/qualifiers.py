"""Titles that say which of several figures a column holds, such as `Failure rate DU`."""

import re
from functools import lru_cache
from typing import Literal

from reasoner.common.columns import PARAMETERS
from reasoner.readers.tables.columns import words_of

Qualifier = Literal["undetected", "mean", "dangerous", "total", "detected", "safe", "spread"]
PREFERRED: tuple[Qualifier, ...] = ("undetected", "mean", "dangerous", "total")
"""The figures that can be read, the best first."""

_MEAN = re.compile(
    r"\b(mean|average|avg|(point|best) estimate|nom(inal)?|typ(ical)?|expected|value|operating)\b"
)
_SPREAD = re.compile(
    r"\b(lower|upper|low|high|min(imum)?|max(imum)?|median|st(an)?d(ard)? ?dev\w*|variance"
    r"|p\d\d?|\d\d?th)\b|[\d.]+ ?%|n/[τt]"
)
_QUALIFIERS: dict[Qualifier, str] = {
    "mean": "",
    "undetected": r"du|(d|dang\w*) (u|undet\w*|unrevealed)|undetected dangerous",
    "dangerous": r"d|dangerous",
    "total": r"total|overall|all",
    "detected": r"dd|(d|dang\w*) (d|det\w*|revealed)|detected dangerous",
    "safe": r"s[du]?|safe( (un)?det\w*| [du])?|spurious|no effect|ne|no part",
}
_SPELLINGS = {
    words_of(spelling): name
    for name, parameter in PARAMETERS.items()
    for spelling in (name, *parameter.synonyms)
    if not spelling.endswith(" du")
} | {"pfdavg": "probability", "probability of failure on demand": "probability"}
_PARAMETER = re.compile(
    r"(?<!\S)(" + "|".join(sorted(map(re.escape, _SPELLINGS), key=len, reverse=True)) + r")(?!\S)"
)


@lru_cache(maxsize=1024)
def qualified(words: str) -> tuple[str, Qualifier | None]:
    """Return the parameter that a title names, and which figure of it, if that is all it says."""
    words = re.sub(r"[,:()]|\s-\s|(?<=^lambda)(?=[ds][du]?$)", " ", words)
    words = " ".join(words.split())
    names = {_SPELLINGS[spelling] for spelling in _PARAMETER.findall(words)}
    if len(names) != 1:
        return "", None
    name, rest = names.pop(), _PARAMETER.sub("", words)
    is_spread = bool(_SPREAD.search(rest))
    rest = re.sub(r"\b(bound|limit|percentile|failures?)\b", "", _SPREAD.sub("", rest))
    rest = " ".join(_MEAN.sub("", rest).split())
    for qualifier, pattern in _QUALIFIERS.items():
        if re.fullmatch(pattern, rest) and (name == "failure_rate" or qualifier == "mean"):
            return name, "spread" if is_spread else qualifier
    return name, None
