"""Prose in and around a table: the marks of footnotes, and the units that a sentence mentions."""

import re
from functools import lru_cache
from typing import NamedTuple

from reasoner.common.numbers import plain
from reasoner.common.units import amount_unit, rate_unit, share_unit, time_unit

_RAISED = "[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[ᵃᵇᶜᵈᵉᶠ]"
_MARK = re.compile(
    rf"""(?<=[^*\s]) \s* (?P<stars> \*+ | [†‡§]+ ) (?= \s* (?: $ | [(\[] ) )
       | (?<![⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]) (?<!\bm) (?<!(?<![\d.])10) ⁽? (?P<raised> {_RAISED} ) [⁾)]??
         (?= \s* (?: $ | [(\[] ) )
       | (?<=\S) \s* [(\[] (?: (?:see\ )? note\ ? )? (?P<number> \d\d? | [bce] | \*+ ) [)\]]
         (?= \s* (?: $ | [(\[] ) )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    rf"""(?: notes? \s* :? \s* )?
         (?: \(? (\*+ | [†‡§]+) \)? | ⁽? ({_RAISED}) [⁾)]? | [(\[]? (\d\d? | [a-f]) [)\]]
           | (\d\d?) (?= [.:]? \s ) )
         [\s.:=-]* (?P<text> [^\s*] .* )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_NOTE = re.compile(
    r"(?:(?:foot)?notes?|n\.?b\.?|remarks?|units?|legend|key) ?\d? ?:|notes? ?\d?$", re.I
)
_INTRODUCING = ("in", "are", "is", "as", "unit", "units", "every")
_COUNT = re.compile(
    r"[~<>]?\d[\d.,e+-]*|an?|one|two|three|four|five|six|seven|eight|nine|ten|twelve|once|twice"
    r"|few|several|many|some|recent|last|past|next|previous|for|from|within"
)
_PADDING = re.compile(r"\b(in|all|values?|figures?|units?|are|is|given|expressed|stated|every)\b")
_LONGEST_UNIT = 5
"""In words."""


def split_marks(text: str) -> tuple[str, list[str]]:
    """Return a title or a number without the marks of its footnotes, and those marks."""
    marks = [_key("".join(groups)) for groups in _MARK.findall(text)]
    return (_MARK.sub("", text) if marks else text), marks


def footnote(text: str) -> tuple[str, str] | None:
    """Return the mark and the text of a line such as `* months` or `(2) Vendor's figure`."""
    match = _FOOTNOTE.fullmatch(text)
    return match and (_key("".join(filter(None, match.groups()[:-1]))), match["text"])


def is_note(text: str) -> bool:
    """Return whether a cell starts as `Note:` does."""
    return bool(_NOTE.match(text))


def is_footnote(text: str) -> bool:
    """Return whether a line is about the table above it. `2. Valves` is the title of the next."""
    return is_note(text) or (bool(footnote(text)) and not re.match(r"\d+\.? |\*\*.*\*\*$", text))


def _key(mark: str) -> str:
    return plain(mark).lstrip("^").casefold()


class Mention(NamedTuple):
    """A unit in a sentence."""

    unit: str
    before: str
    """The words since the start of the sentence, or since the unit before."""
    after: str
    is_introduced: bool
    """Whether it is worded as a unit, as after `in`."""
    is_alone: bool
    """Whether its clause says nothing else, as in `weeks - spare from overseas`."""
    number: str
    """The number that makes it a quantity, as in `two years`."""


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[Mention, ...]:
    """Return each unit in a text, with the words around it."""
    if all(_is_ordinary_word(word) for word in text.split()):
        return ()
    text = re.sub(r"(?i)(?<=\d)[- ](year|month|week)ly\b", r" \1s", plain(text))
    text = re.sub(r"(?i)\b(annual(i[sz]ed)?|yearly|p\.a\b\.?)", "per year", text)
    text = re.sub(r"(?i)(?<=per 10)(?=[2-9] ?h)", "^", text)  # A text file keeps no superscript.
    return tuple(one for part in re.split(r"[;\n]|\.\s", text) for one in _in_sentence(part))


@lru_cache(maxsize=4096)
def _is_ordinary_word(word: str) -> bool:
    """Return whether a word has no part in any unit. This quick test settles most remarks."""
    word = word.casefold()
    if word.isdecimal() or word.endswith(("ly", "ised", "ized")) or not word.isalpha():
        return word.isdecimal()
    return not (word in ("annual", *_INTRODUCING) or _may_start_unit(word))


def _in_sentence(sentence: str) -> list[Mention]:
    spaced = re.sub(r"[(\[:=]", " , in ", sentence.rstrip(".! "))
    words = re.sub(r"[)\]]|,(?!\d)|\s-\s", " , ", spaced).replace("/", " /").split()
    spans: list[tuple[int, int]] = []
    start = 0
    while start < len(words):
        end = _end_of_unit(words, start)
        if end and spans and spans[-1][1] == start and words[start].startswith(("per", "/")):
            spans.pop()  # Hours per year are neither a time nor a rate.
        elif end:
            spans.append((start, end))
        start = end or start + 1
    found = []
    for index, (start, end) in enumerate(spans):
        before = " ".join(words[spans[index - 1][1] if index else 0 : start])
        after = " ".join(words[end : spans[index + 1][0] if index + 1 < len(spans) else None])
        previous = words[start - 1].casefold() if start else ""
        clause = f"{before.rpartition(',')[2]} {after.partition(',')[0]}".casefold()
        is_alone = not _PADDING.sub("", clause).strip()
        number = previous if _COUNT.fullmatch(previous) else ""
        unit = " ".join(words[start:end]).replace(" /", "/")
        found.append(Mention(unit, before, after, previous in _INTRODUCING, is_alone, number))
    return found


@lru_cache(maxsize=4096)
def _may_start_unit(word: str) -> bool:
    units = (word, f"{word} hours", f"{word} per hour", f"{word} 1e-6")
    is_scale = re.match(r"[x\u00d7*]?(10|1e)|/|per$", word)
    return bool(is_scale) or any(rate_unit(unit) or time_unit(unit) for unit in units)


def _end_of_unit(words: list[str], start: int) -> int | None:
    """Return where the longest unit that starts at a word ends. `Day tank` has none."""
    first = words[start].casefold()
    is_introduced = start > 0 and words[start - 1].casefold() in _INTRODUCING
    if first in ("in", "of", ",") or re.fullmatch(r"(?!1(0{3,})?$)\d+", first):
        return None
    if not (is_introduced or _may_start_unit(first)):
        return None
    for end in range(min(start + _LONGEST_UNIT, len(words)), start, -1):
        unit = " ".join(words[start:end]).replace(" /", "/")
        following = words[end].casefold() if end < len(words) else ","
        if words[end - 1] in (",", "of") or following in ("ago", "old") or unit in ("-", "1"):
            continue
        if rate_unit(unit):
            is_word = unit.casefold() in ("fit", "fits") and not unit.startswith("FIT")
            if (is_introduced or not is_word) and not following.isdecimal():
                return end
        elif time_unit(unit) and not unit.startswith("1 "):
            is_plural = len(unit) > 2 and unit.casefold().endswith("s")
            stands_alone = start == 0 and len(unit) > 1 and unit.islower() and unit != "min"
            if is_plural or ((is_introduced or stands_alone) and following == ","):
                return end
        elif (is_introduced and amount_unit(unit)) or share_unit(unit) not in (None, 1):
            return end
    return None
