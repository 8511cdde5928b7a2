"""What a diagram's reader guessed or left out. All cases of one kind make one finding."""

from typing import NamedTuple

from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed


class Remark(NamedTuple):
    code: str
    severity: Severity
    """A warning if a cut set could be lost."""
    what: str
    mend: str = ""


class _Case(NamedTuple):
    spot: str
    text: str
    subjects: tuple[str, ...]


class Remarks:
    def __init__(self, where: str) -> None:
        self.where = where
        self._cases: dict[Remark, dict[_Case, None]] = {}

    def place(self, spot: str) -> str:
        """A spot is a line or a cell."""
        return f"{self.where}, {spot}"

    def add(self, remark: Remark, spot: str, text: str, *subjects: str) -> None:
        self._cases.setdefault(remark, {})[_Case(spot, text, subjects)] = None

    def findings(self) -> list[Finding]:
        return [self._finding(remark, list(cases)) for remark, cases in self._cases.items()]

    def _finding(self, remark: Remark, cases: list[_Case]) -> Finding:
        places = tuple(dict.fromkeys(self.place(case.spot) for case in cases))
        subjects = tuple(dict.fromkeys(name for case in cases for name in case.subjects))
        texts = [cases[0].text, *(f"{case.text} ({case.spot})" for case in cases[1:])]
        shown = listed(texts, 30 if remark.severity == "warning" else 8)
        message = f"{places[0]}: {remark.what}: {shown}. {remark.mend}".strip()
        return Finding(remark.code, remark.severity, message, subjects, places)
