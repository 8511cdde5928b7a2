"""Names that are one slip of the hand apart, and names of parts of one kind.

Only a word can be misspelt. Tags that differ in a digit, a single letter or a short code, such as
P-101A and P-101B or LV board and HV board, are different parts.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

_TOKEN = re.compile(r"\d+|[A-Z]+(?=[A-Z][a-z]{2})|[^\W\d_](?:(?<![a-z])[A-Z]|[^\W\dA-Z_])*")
_LETTER_FOR_DIGIT = re.compile(
    r"(?<=\d)[OolI](?=\d)|(?<=[\d-])[Ol](?=[\dOl]*\d)|(?<=\d\d)O$|(?<=\w )l$"
)
_DIGIT_LIKE = frozenset(("O", "o", "l", "I", "OO", "lO"))
_ROMAN = re.compile(r"[ivx]+")
_LONGEST_WORD = 40

STREAM_WORDS = frozenset(
    """blue green yellow red black white orange left right port starboard north south east west
    upper lower inner outer inboard outboard front rear fore aft forward top bottom centre center
    captain pilot copilot alpha bravo""".split()  # noqa: SIM905
)
"""Words that tell one stream, side or lane from another."""
_ROLE_WORDS = frozenset(
    """main standby duty backup primary secondary lead lag spare normal emergency reserve aux
    auxiliary alternate first second third one two three old new""".split()  # noqa: SIM905
)
_JOINING = frozenset(
    """board switchboard panel bus busbar bar header manifold main mains ring tank reservoir sump
    basin pool plenum receiver hub switch switchgear substation network grid junction joint tee
    tie node mixer voter combiner collector crossover crossfeed mcc pdu ats sts""".split()  # noqa: SIM905
)
_WORDS = (
    STREAM_WORDS
    | _ROLE_WORDS
    | frozenset(
        """pump sump dump lamp damp ramp clamp motor rotor heater header beater meter mixer miner
        tank bank rank tower power mower cable table filter fitter boiler broiler cooler cooker gate
        grate rack jack pack track stack rock lock block clock dock deck line link sink liner lane
        load road lift shaft shift rain drain train brain chain grain mains board hoard grid grip
        hall wall well cell bell belt bolt volt melt mill hill fill coil soil foil oil fuel flue
        fuse hose horse house plant plane plate panel router route reader feeder fender sender
        sensor server sewer blower burner turner dryer fryer driver drive diver river riser valve
        value vale water waste heat head seal seat steam stream beam team fan bus hub tub tube tie
        pipe pile pole hole hold cold wire fire tire tyre core store stove door floor room boom loom
        loop node mode code post host mast master caster disk disc desk duct dust data gear year
        relay delay switch winch wind wing ring brake break breaker bearing gearing heating seating
        inverter converter diverter charger changer chiller battery diesel engine generator
        transformer transmitter turbine compressor condenser controller actuator alternator supply
        pit pot pad pod bay bar car cart card yard ward lab sun vent tent vessel station stator
        starter solver screen scanner spool pool tool cool air gas ups plc tray spray source
        heavy light night site side slide slot spot shop ship chip strip trip trap tap lobe probe
        prime trim beta zeta theta intake uptake inlet outlet input output""".split()  # noqa: SIM905
    )
)
"""Words of the trade. One of them is never a slip for another, as sump is none for pump."""


def tokens(name: str) -> list[str]:
    """Return the words and numbers of a name, in their own case."""
    return _TOKEN.findall(name)


def stem(name: str) -> tuple[str, ...]:
    """Return what a name has in common with those of its twins: pump for `pump A`, `pump 2` and
    `north pump`, and p for `P-101A`."""
    words = tokens(name)
    is_tag = len(words) > 1 and words[1].isdecimal()
    return tuple(
        word
        for index, word in enumerate(map(str.casefold, words))
        if not word.isdecimal()
        and (len(word) > 1 or (is_tag and index == 0))
        and word not in STREAM_WORDS
        and word not in _ROLE_WORDS
    )


def is_junction(name: str) -> bool:
    """Return whether a name is that of a part which is there to join others, such as a bus."""
    return not _JOINING.isdisjoint(map(str.casefold, tokens(name)))


def is_likelier(name: str, other: str) -> bool:
    """Return whether a name has more words of the trade than another."""
    known = [sum(word.casefold() in _WORDS for word in tokens(one)) for one in (name, other)]
    return known[0] > known[1]


def may_stand_for(name: str, other: str) -> bool:
    """Return whether a name may be another in a loose spelling: with its words shortened, misspelt
    or in another order, or with two digits swapped. A tag with another digit or letter is not."""
    from difflib import SequenceMatcher

    ours, theirs = ([word.casefold() for word in tokens(one)] for one in (name, other))
    if sorted(ours) == sorted(theirs):
        return True

    def is_alike(word: str, meant: str) -> bool:
        if word == meant or word.isdecimal():
            return sorted(word) == sorted(meant)
        if min(len(word), len(meant)) < 3 or {word, meant} <= _WORDS:
            return False
        return meant.startswith(word) or SequenceMatcher(None, word, meant).ratio() > 0.7

    return len(ours) == len(theirs) and all(map(is_alike, ours, theirs))


def slips_among(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield each pair of names that are one slip apart, in time proportional to their number."""
    spelt = {name: tokens(name) for name in names}
    for name in (name for name in spelt if not _DIGIT_LIKE.isdisjoint(spelt[name])):
        mended = _LETTER_FOR_DIGIT.sub(lambda match: "0" if match[0] in "Oo" else "1", name)
        if mended != name and mended in spelt:
            yield name, mended
    close = _close_words({word for words in spelt.values() for word in words})
    alike: dict[tuple[object, ...], dict[str, str]] = defaultdict(dict)
    for name, words in spelt.items() if close else ():
        for index, word in enumerate(words):
            if word in close:
                rest = (one.casefold() for one in (*words[:index], *words[index + 1 :]))
                others = alike[index, *rest]
                yield from ((others[one], name) for one in sorted(close[word]) if one in others)
                others.setdefault(word, name)


def _close_words(words: set[str]) -> dict[str, set[str]]:
    """Return for each word those that are one slip from it. Two such words have a spelling in
    common once a letter is left out of one or both."""
    shortened = defaultdict(list)
    for word in words:
        if 3 <= len(word) <= _LONGEST_WORD and word.lower() != word.upper():
            text = word.casefold()
            for key in {text, *(text[:at] + text[at + 1 :] for at in range(len(text)))}:
                shortened[key].append(word)
    close = defaultdict(set)
    for group in shortened.values():
        for one, other in combinations(group, 2):
            if _is_slip(*sorted((one, other), key=len)):
                close[one].add(other)
                close[other].add(one)
    return close


def _is_slip(shorter: str, longer: str) -> bool:
    """Return whether two letters are swapped, or one is wrong, missing or too many."""
    one, other = shorter.casefold(), longer.casefold()
    known = (one in _WORDS) + (other in _WORDS)
    if one == other or known == 2 or (_ROMAN.fullmatch(one) and _ROMAN.fullmatch(other)):
        return False
    at = next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), len(one))
    is_code = shorter.isupper() and longer.isupper()
    is_last = at == len(other) - 1
    least = 4 if known else 6 if is_code else 5
    if len(one) < len(other):
        is_doubled = at > 0 and other[at] == other[at - 1]
        is_word = len(other) >= least or is_doubled
        return one[at:] == other[at + 1 :] and is_word and not (is_last and is_code)
    if one[at + 1 :] == other[at + 1 :]:
        is_wrong_double = set(one) == set(other)  # As in MMC for MCC.
        return (len(one) >= least or is_wrong_double) and not (is_last and (is_code or not known))
    return one[at : at + 2] == other[at : at + 2][::-1] and one[at + 2 :] == other[at + 2 :]
