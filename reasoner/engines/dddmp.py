"""Diagrams leave the library in its DDDMP format. Reading that is far quicker than walking them."""

import io
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from reasoner.common.digraph import preorder
from reasoner.engines.diagram import NONE, UNIT
from reasoner.runtime.memory import memory_limit

_MOST_NODES = 2**29
_BYTES_PER_NODE = 64
"""The size of a node, with its share of the library's tables."""


class Table(NamedTuple):
    """The nodes and roots of some diagrams, numbered as they were read."""

    nodes: list[tuple[int, int, int]]
    """Variable, high and low node of nodes 2, 3 and so on, deepest variable first."""
    roots: list[int]


def capacity(nodes: int) -> int:
    """Return how many nodes a manager gets room for. It reserves their memory at once."""
    return min(nodes, _MOST_NODES, (memory_limit() or 2**63) // _BYTES_PER_NODE)


def cache_size(nodes: int) -> int:
    """Return the size of the library's cache of operations. More costs memory and gains little."""
    return max(2**12, min(2**21, nodes))


def dump(manager: Any, functions: Sequence[Any]) -> bytes:
    """Return the diagrams as text. With no room for the library's file, they are walked."""
    with suppress(OSError), tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, functions, ascii=True)
        text = path.read_bytes()
        if text.endswith(b"\n.end\n"):  # The library reports no error in its last write.
            return text
    return _dump_by_walking(manager, functions)


def _dump_by_walking(manager: Any, functions: Sequence[Any]) -> bytes:
    """Write as much of the format as `read_table` needs."""
    is_family = hasattr(manager, "base")
    terminals = (
        [manager.empty(), manager.base()] if is_family else [manager.false(), manager.true()]
    )
    found = preorder(lambda node: (node.cofactors() or ())[::-1], reversed(functions))
    nodes = sorted((one for one in found if one not in terminals), key=lambda one: -one.node_var())
    number = {node: index for index, node in enumerate([*terminals, *nodes], 1)}
    lines = [
        ".ids " + " ".join(map(str, range(manager.num_vars()))),
        ".rootids " + " ".join(str(number[one]) for one in functions),
        ".nodes\n1 F 0 0\n2 T 0 0",
    ]
    for node in nodes:
        high, low = node.cofactors()
        lines.append(f"{number[node]} {node.node_var()} {number[high]} {number[low]}")
    return "\n".join([*lines, ".end\n"]).encode()


def read_table(text: bytes, skipped_variables: int = 0) -> Table:
    """Parse what `dump` wrote, numbering the variables from the first that is not skipped."""
    stream = io.BytesIO(text)
    header = {words[0]: words[1:] for words in map(bytes.split, iter(stream.readline, b".nodes\n"))}
    variables = [int(word) - skipped_variables for word in header[b".ids"]]
    number = [-1]
    nodes: list[tuple[int, int, int]] = []
    while lines := stream.readlines(2**20):
        words = b"".join(lines).removesuffix(b".end\n").split()
        # The terminals come first: False and True, or Empty and Base.
        while words and not words[1].isdigit():
            number.append(UNIT if words[1] in (b"T", b"B") else NONE)
            del words[:4]
        number += range(2 + len(nodes), 2 + len(nodes) + len(words) // 4)
        high, low = (map(number.__getitem__, map(int, words[column::4])) for column in (2, 3))
        nodes += zip(map(variables.__getitem__, map(int, words[1::4])), high, low, strict=True)
    return Table(nodes, [number[int(root)] for root in header[b".rootids"]])
