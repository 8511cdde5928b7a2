"""What a reader guessed or left out. Remarks of one kind are gathered into one finding."""

from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed


class Remarks:
    """Each text has `{}` where the names go. A remark that `may_lose` a cut set is a warning."""

    def __init__(self) -> None:
        self._kinds: dict[tuple[str, Severity, str], dict[tuple[str, str], None]] = {}

    def left_out(self, text: str, name: str, place: str, *, may_lose: bool) -> None:
        self._add("left-out", text, name, place, may_lose)

    def guessed(self, text: str, name: str, place: str, *, may_lose: bool) -> None:
        self._add("import-guessed", text, name, place, may_lose)

    def _add(self, code: str, text: str, name: str, place: str, may_lose: bool) -> None:
        kind = self._kinds.setdefault((code, "warning" if may_lose else "note", text), {})
        kind[name, place] = None

    def findings(self) -> list[Finding]:
        found = []
        for (code, severity, text), remarks in self._kinds.items():
            places = tuple(dict.fromkeys(place for _, place in remarks))
            names = [_placed(name, place, places[0]) for name, place in remarks]
            message = f"{places[0]}: {text.replace('{}', listed(names))}"
            found.append(Finding(code, severity, message, places=places))
        return found


def _placed(name: str, place: str, first: str) -> str:
    """The name, with as much of its place as the start of the message does not give."""
    if place == first:
        return name
    file = first.rpartition(", line ")[0]
    return f"{name} ({place.removeprefix(f'{file}, ')})"
