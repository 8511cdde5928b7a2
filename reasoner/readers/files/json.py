"""JSON, within the limit on nesting, and with no key lost to a twin."""

import json
from collections import Counter
from collections.abc import Callable
from typing import Any

from reasoner.common.errors import InputError
from reasoner.readers.files.limits import enforce, exceeded

_NESTING = "the nesting of JSON values"


def parse_json(
    text: str, name: str, inspect: Callable[[dict[str, Any]], None] | None = None
) -> Any:
    """Return the value of a JSON text. `inspect` is called with each object in it."""

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(pairs)
        if len(result) < len(pairs):
            ((twice, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(
                f"{name}: an object has the key {twice} twice. Put its values in one array."
            )
        if inspect:
            inspect(result)
        return result

    try:
        tree = json.loads(text, object_pairs_hook=as_object)
    except RecursionError:
        raise exceeded("NESTING", name, _NESTING) from None
    except ValueError as error:
        raise InputError(
            f"{name}: the JSON is broken or cut short ({error}). Mend it there."
        ) from None
    level, depth = [tree], 0
    while level := [value for value in level if isinstance(value, dict | list)]:
        depth += 1
        enforce("NESTING", depth, name, _NESTING)
        level = [child for x in level for child in (x.values() if isinstance(x, dict) else x)]
    return tree
