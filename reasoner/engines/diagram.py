"""The form in which both kinds of decision diagram are read back from the library."""

from typing import NamedTuple

Node = tuple[int, int, int]
"""An item, and the nodes that follow where it is present and where it is absent."""

NONE, UNIT = 0, 1
"""The terminals: false and true, or the family with no set and that of just the empty set."""
FIRST_GROUP = 2


class Diagram(NamedTuple):
    """A BDD or a ZDD as plain lists.

    Nodes are numbered: the two terminals, the groups of events in series, and then `nodes`,
    children first. An item is a node too. It is a group, or the root of an independent module.
    """

    groups: list[tuple[int, ...]]
    nodes: list[Node]
    root: int

    @property
    def first_node(self) -> int:
        """Return the number of the first of `nodes`."""
        return FIRST_GROUP + len(self.groups)

    def last_users(self) -> dict[int, int]:
        """Return for each node but the root the last node that refers to it."""
        numbered = enumerate(self.nodes, self.first_node)
        last_user = {child: node for node, children in numbered for child in children}
        last_user.pop(self.root, None)
        return last_user
