"""What can go wrong. Each class carries the exit status that the command line gives it."""

from collections.abc import Iterable

from reasoner.common.findings import Finding


class ReasonerError(Exception):
    """The base of every error that this package raises on purpose."""

    exit_status = 2


class InputError(ReasonerError):
    """A file, an endpoint or a program cannot be read."""


class UsageError(ReasonerError):
    """An argument makes no sense, or not for this model."""


class UnknownNameError(UsageError):
    """A name matches nothing in the model, or several things."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)


class ModelError(ReasonerError):
    """The model breaks a constraint. `findings` has every finding, warnings too."""

    exit_status = 1

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(str(finding) for finding in self.findings if finding.severity == "error")


class VerificationError(ReasonerError):
    """The two engines gave different cut sets, so neither answer is to be trusted."""

    exit_status = 1


class NoDesignError(ReasonerError):
    """No set of options meets the requirements, so there is no mended model to write."""

    exit_status = 1


class LimitError(ReasonerError):
    """A time-out or a resource limit stopped the work before there was anything to return."""

    exit_status = 3
