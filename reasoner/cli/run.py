"""One run of the command: results to standard output, all else to standard error, and a status."""

import gc
import os
import signal
import sys
from contextlib import nullcontext
from functools import partial
from typing import NoReturn

from reasoner.cli.arguments import Request, parse
from reasoner.cli.console import ProgressLine, complain, fill_closed_streams, say_findings
from reasoner.cli.job import INCOMPLETE, Job
from reasoner.common.errors import LimitError, ModelError, ReasonerError, UsageError
from reasoner.reports.formats import BINARY
from reasoner.reports.output import format_for, report_named
from reasoner.reports.rendering import Rendering
from reasoner.reports.replacing import replacing, unwritable
from reasoner.runtime.shortage import shortages_as_limits
from reasoner.runtime.stopping import INTERRUPTED, Deadline
from reasoner.runtime.worker import Supervisor

_INTERRUPTED, _CLOSED_PIPE, _DEFECT = 130, 141, 70
_ECHO_SECONDS = 0.3


def main() -> NoReturn:
    """Run the command line in `sys.argv`, and end the process with its status."""
    _tune_interpreter()
    fill_closed_streams()
    for name in ("SIGTERM", "SIGHUP"):  # An orderly end removes the draft of the output file.
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda number, _: sys.exit(128 + number))
    status = _run(sys.argv[1:])
    os._exit(_flushed(status))  # Tearing the interpreter down would only cost time.


def _flushed(status: int) -> int:
    """Return the exit status once the rest of standard output, such as the help, is written."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except BrokenPipeError:
        return status or _CLOSED_PIPE
    except OSError as error:
        if not status:
            complain(str(refusal := unwritable("Standard output", error)))
            return refusal.exit_status
    return status


def _run(words: list[str]) -> int:
    try:
        with shortages_as_limits():
            return _status(parse(words))
    except SystemExit as request:  # --help, --version, or a signal
        return int(request.code or 0)
    except BrokenPipeError:
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except ReasonerError as error:
        complain(str(error))
        return error.exit_status
    except Exception as error:
        if os.environ.get("CIG_REASON_DEBUG"):
            raise
        complain(
            f"This is a defect in cig-reason: {error!r}. "
            "Please report it; CIG_REASON_DEBUG=1 shows where."
        )
        return _DEFECT


def _tune_interpreter() -> None:
    # Large models are millions of long-lived objects, which the collector would scan too often.
    gc.set_threshold(1_000_000, 50, 100)
    sys.set_int_max_str_digits(0)


def _work(job: Job) -> int:
    _tune_interpreter()
    return job.run()


class _Console(Supervisor[int]):
    """Shows progress, and takes a first Ctrl-C as a request to report what was found."""

    def __init__(self, job: Job) -> None:
        super().__init__(partial(_work, job), job.request.options.timeout)
        self.progress = ProgressLine()
        self.writes_to_terminal = not job.draft and sys.stdout.isatty()
        self.was_interrupted = self.has_begun_output = False
        self.echo = Deadline(0)

    def run(self) -> int:
        try:
            return super().run()
        finally:
            self.progress.clear()

    def on_tick(self) -> None:
        self.progress.show(self.phase)

    def on_interrupt(self) -> None:
        """Stop the work, or on a second Ctrl-C give up. An echo, as from `timeout`, is ignored."""
        if self.was_interrupted and not self.echo.has_passed:
            return
        if self.reason == INTERRUPTED:
            raise KeyboardInterrupt
        self.was_interrupted, self.echo = True, Deadline(_ECHO_SECONDS)
        self.stop(INTERRUPTED)

    def on_output(self) -> None:
        self.has_begun_output = True
        self.progress.clear()
        self.progress.is_on &= not self.writes_to_terminal


def _status(request: Request) -> int:
    output = None if request.writing.output == "-" else request.writing.output
    is_many = getattr(request.options, "asks_for_many", False)
    format = format_for(report_named(request.name), is_many, request.writing.format, output)
    _check_destination(request, format, output)
    console = None
    try:
        with replacing(output) if output else nullcontext() as draft:
            job = Job(request, format, draft)
            console = _Console(job)
            status = _supervise(job, console)
    except ModelError as error:
        _report_broken_model(error, Job(request, format, output))
        return error.exit_status
    except LimitError as error:
        complain(str(error))
        status = error.exit_status
    return _INTERRUPTED if console and console.was_interrupted and status == INCOMPLETE else status


def _supervise(job: Job, console: _Console) -> int:
    try:
        return console.run()
    except LimitError as error:
        unfinished = job.request.command.unfinished
        if job.format != "json" or console.has_begun_output or not unfinished:
            raise
        return job.deliver(unfinished(job.request.options, str(error).rstrip(".")))


def _check_destination(request: Request, format: str, output: str | None) -> None:
    if output is None:
        if sys.stdout is None:
            raise UsageError("Standard output is closed. Leave it open, or name a file with -o.")
        if format in BINARY and sys.stdout.isatty():
            raise UsageError(f"{format} is not for a terminal. Name a file with -o.")
        return
    if os.path.isdir(output):
        raise UsageError(f"{output} cannot be written, as it is a folder. Name a file in it.")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise UsageError(f"{output} cannot be written, as there is no such folder. Make it first.")
    for path in request.inputs() if os.path.isfile(output) else ():
        if os.path.exists(path) and os.path.samefile(path, output):
            raise UsageError(f"{output} is one of the inputs. Write to another file.")


def _report_broken_model(error: ModelError, job: Job) -> None:
    if job.format == "json" and not job.draft:
        from reasoner.analysis.commands.check import CheckReport

        job.write(CheckReport(False, error.findings), Rendering("json", job.request.layout))
    say_findings(error.findings)
    complain("The model breaks its constraints, so it was not analysed.")
