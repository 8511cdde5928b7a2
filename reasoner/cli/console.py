"""Standard error: messages, findings and the progress line."""

import os
import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, TextIO

from reasoner.common.findings import Finding
from reasoner.reports.rendering import printable
from reasoner.reports.terminal import finding_lines, paint

if TYPE_CHECKING:
    from rich.status import Status

_QUIET_SECONDS = 1


def is_terminal(stream: TextIO | None) -> bool:
    """Return whether a stream is a terminal that can move its cursor."""
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def has_colour(stream: TextIO) -> bool:
    """Return whether a stream shows colour, and NO_COLOR does not forbid it."""
    if not is_terminal(stream) or os.environ.get("NO_COLOR"):
        return False
    if os.name != "nt":
        return True
    from rich.console import detect_legacy_windows

    return not detect_legacy_windows()  # An old console would print the escape codes.


def fill_closed_streams() -> None:
    """Put the null device in place of each standard stream that is closed.

    The next file to be opened would otherwise take its number. `sys.stdin` and `sys.stdout` stay
    None, so that work which needs them can say so.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:
        sys.stderr = open(2, "w", errors="backslashreplace", closefd=False)  # noqa: SIM115


def say(line: str) -> None:
    """Write a line to standard error. If that fails, go on, so that the result is still written."""
    try:
        if sys.stderr:
            print(line, file=sys.stderr, flush=True)
    except OSError:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stderr.fileno())


def complain(message: str) -> None:
    """Write an error message, headed by the program's name."""
    text = "\n".join(map(printable, message.split("\n")))
    say(f"{paint('cig-reason:', 'error', has_colour(sys.stderr))} {text}")


def say_findings(findings: Sequence[Finding]) -> None:
    """Write findings to standard error, in colour on a terminal."""
    for line in finding_lines(findings, has_colour(sys.stderr)):
        say(line)


class ProgressLine:
    """One line on a terminal, once the work has taken long enough to wonder about."""

    def __init__(self) -> None:
        self.is_on = is_terminal(sys.stderr)
        self.started = self.quiet_since = time.monotonic()
        self.status: Status | None = None

    def show(self, phase: str) -> None:
        """Show the elapsed time and the current phase, once the quiet period is over."""
        now = time.monotonic()
        if not self.is_on or now - self.quiet_since < _QUIET_SECONDS:
            return
        from rich.console import Console
        from rich.text import Text

        if self.status is None:
            self.status = Console(stderr=True).status("")
            self.status.start()
            self.status.console.show_cursor()  # Ctrl-Z would leave it hidden.
        self.status.update(Text(f"{now - self.started:.0f} s: {printable(phase)}"))

    def clear(self) -> None:
        """Remove the line, and start a new quiet period."""
        self.quiet_since = time.monotonic()
        if self.status:
            self.status.stop()
            self.status = None
