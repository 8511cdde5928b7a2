"""Small pieces of English that messages share."""

from collections.abc import Iterable, Sequence


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Return a number with its noun, as in "1 set" or "1,200 sets"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Join names with commas, and say how many there are beyond `most`."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def nearest(
    name: str, candidates: Iterable[str], most: int = 3, likeness: float = 0.6
) -> list[str]:
    """Return the candidates that `name` may be a slip for, likeliest first."""
    from difflib import get_close_matches

    spellings: dict[str, list[str]] = {}
    for candidate in candidates:
        spellings.setdefault(candidate.casefold(), []).append(candidate)
    matches = get_close_matches(name.casefold(), spellings, most, likeness)
    return [candidate for match in matches for candidate in sorted(set(spellings[match]))][:most]


def did_you_mean(candidates: Sequence[str]) -> str:
    """Return the question that offers some names, after a space, or nothing if there are none."""
    return f" Did you mean {' or '.join(candidates)}?" if candidates else ""
