"""What a reader guessed or left out. Remarks of one kind are gathered into one finding."""

from collections.abc import Iterator

from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed


class Remarks:
    """The remarks on one model. Each text has `{}` where the names go. A remark that `may_lose` a
    cut set is a warning."""

    def __init__(self) -> None:
        self._kinds: dict[tuple[str, Severity, str], dict[tuple[str, str], None]] = {}

    def left_out(self, text: str, name: str, place: str, *, may_lose: bool) -> None:
        """Record that something in the file is not in the model."""
        self._add("left-out", text, name, place, may_lose)

    def guessed(self, text: str, name: str, place: str, *, may_lose: bool) -> None:
        """Record that something in the file was read by a guess."""
        self._add("import-guessed", text, name, place, may_lose)

    def _add(self, code: str, text: str, name: str, place: str, may_lose: bool) -> None:
        kind = self._kinds.setdefault((code, "warning" if may_lose else "note", text), {})
        kind[name, place] = None

    def findings(self) -> Iterator[Finding]:
        """Yield one finding for each text. A name shows its place if that is not the first."""
        for (code, severity, text), remarks in self._kinds.items():
            places = tuple(dict.fromkeys(place for _, place in remarks))
            file = places[0].rpartition(", line ")[0] + ", "
            names = [
                name if place == places[0] else f"{name} ({place.removeprefix(file)})"
                for name, place in remarks
            ]
            message = f"{places[0]}: {text.replace('{}', listed(names))}"
            yield Finding(code, severity, message, places=places)
