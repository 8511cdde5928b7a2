"""Names for the formats of trees, which take few characters, and the way back to our ids."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from urllib.parse import quote, unquote

from reasoner.readers.stated.tree import StatedTree

ID_KEY = "cig-reason-id"
"""Under this key a file keeps the id of an event that it had to name otherwise."""


def legal_names(ids: Iterable[str], reserved: tuple[str, ...] = ()) -> dict[str, str]:
    """Return names of letters, digits and underscores that differ even without case.

    A legal id is kept if it can be.
    """
    names: dict[str, str] = {}
    taken = set(reserved)
    copies: dict[str, int] = {}
    wishes = {id: _plain(id) for id in ids}
    for id in sorted(wishes, key=lambda id: wishes[id] != id):
        name = wish = wishes[id]
        while name.lower() in taken:
            copies[wish] = copies.get(wish, 1) + 1
            name = f"{wish}_{copies[wish]}"
        taken.add(name.lower())
        names[id] = name
    return names


def _plain(id: str) -> str:
    letters = unicodedata.normalize("NFKD", id.replace("->", "_to_"))
    name = re.sub(r"\W+", "_", letters.encode("ascii", "ignore").decode())
    return name if name[:1].isalpha() else f"n{name}"


def encoded(id: str) -> str:
    """Return an id in characters that an attribute and a comment can both hold."""
    return quote(id, safe="", errors="surrogatepass")


def with_own_ids(tree: StatedTree, kept: Mapping[str, str]) -> StatedTree:
    """Give events their ids back. `kept` has those, `encoded`, by the names in the file.

    An event that was renamed or copied since it was written keeps its name.
    """
    ids = {name: unquote(text) for name, text in kept.items()}
    ids = {n: id for n, id in ids.items() if re.fullmatch(rf"{_plain(id)}(_\d+)?", n)}
    uses = Counter(ids.values())
    uses.update(one.description.id for one in tree.events)
    uses.update(one.description.id for one in tree.gates)
    ids = {name: id for name, id in ids.items() if uses[id] == 1 and name not in tree.refusals}
    if not ids:
        return tree
    events = [
        one._replace(description=one.description._replace(id=ids[one.description.id]))
        if one.description.id in ids
        else one
        for one in tree.events
    ]
    gates = [one._replace(inputs=tuple(ids.get(id, id) for id in one.inputs)) for one in tree.gates]
    return tree._replace(events=events, gates=gates)
