"""The pairs of nodes that one property joins."""

from array import array
from collections.abc import Iterable, Iterator

Pair = tuple[int, int]


class Pairs:
    """Two arrays, which take a seventh of the memory of a list of tuples."""

    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        self.subjects, self.values = array("i"), array("i")
        self.extend(pairs)

    def __iter__(self) -> Iterator[Pair]:
        return zip(self.subjects, self.values, strict=True)

    def __len__(self) -> int:
        return len(self.subjects)

    def append(self, pair: Pair) -> None:
        self.subjects.append(pair[0])
        self.values.append(pair[1])

    def extend(self, pairs: Iterable[Pair]) -> None:
        if isinstance(pairs, Pairs):
            self.subjects += pairs.subjects
            self.values += pairs.values
        else:
            for pair in pairs:
                self.append(pair)
