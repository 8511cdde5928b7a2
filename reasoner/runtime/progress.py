"""Say which phase the work is in, for the progress line and for "Stopped while ..."."""

from collections.abc import Callable

listener: Callable[[str], None] | None = None
"""Set in a worker process, where it passes each phase on to the supervisor."""


def announce(phase: str) -> None:
    """Tell the supervisor, if there is one, which phase begins."""
    if listener:
        listener(phase)
