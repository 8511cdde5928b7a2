"""What can go wrong. Each class carries the exit status that the command line gives it."""

from collections.abc import Iterable

from reasoner.common.findings import Finding


class ReasonerError(Exception):
    """The base of every error that this package raises on purpose."""

    exit_status = 2


class InputError(ReasonerError):
    """An error for a file, an endpoint or a program that cannot be read."""


class UsageError(ReasonerError):
    """An error for an argument that makes no sense, or none for this model."""


class UnknownNameError(UsageError):
    """An error for a name that matches nothing in the model, or several things."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)


class ModelError(ReasonerError):
    """An error for a model that breaks a constraint. `findings` has the warnings too."""

    exit_status = 1

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(str(finding) for finding in self.findings if finding.severity == "error")


class VerificationError(ReasonerError):
    """An error for two engines that gave different cut sets, so that neither is to be trusted."""

    exit_status = 1


class NoDesignError(ReasonerError):
    """An error for requirements that no set of options meets, so no mended model is written."""

    exit_status = 1


class LimitError(ReasonerError):
    """An error for work that a time-out or a resource limit stopped with nothing to return."""

    exit_status = 3
