"""Cut sets that are alike, as in "any of these 6 with any of those 6"."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T", int, str)


def products(sets: Iterable[Iterable[T]]) -> list[list[list[T]]]:
    """Return the sets as products: lists of choices, which stand for every way to take one of each.

    Two products that differ in only one choice become one, until no two do. So each set is in
    exactly one product.
    """
    current = {frozenset(frozenset([one]) for one in members) for members in sets}
    while True:
        alike: dict[frozenset[frozenset[T]], list[frozenset[T]]] = defaultdict(list)
        for product in sorted(current, key=_plain):
            for choice in sorted(product, key=sorted):
                alike[product - {choice}].append(choice)
        size, merged = len(current), set()
        for rest, choices in sorted(alike.items(), key=lambda item: -len(item[1])):
            free = [choice for choice in choices if rest | {choice} in current]
            if len(free) > 1:
                current -= {rest | {choice} for choice in free}
                merged.add(rest | {frozenset(one for choice in free for one in choice)})
        current |= merged
        if len(current) == size:
            return sorted(map(_plain, current), key=lambda product: (len(product), product))


def _plain(product: frozenset[frozenset[T]]) -> list[list[T]]:
    return sorted(map(sorted, product))
