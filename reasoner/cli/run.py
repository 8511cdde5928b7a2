"""One run of the command: results to standard output, all else to standard error, and an exit status."""

import atexit
import gc
import os
import sys
import time
from argparse import Namespace
from contextlib import nullcontext
from typing import NoReturn, TextIO

from reasoner.analyses.cut_sets import unfinished
from reasoner.analyses.listing import kept
from reasoner.analyses.options import Options
from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis
from reasoner.cli.arguments import parse
from reasoner.cli.commands import TREE_ONLY, format_of, perform
from reasoner.errors import LimitError, ModelError, ReasonerError, UsageError
from reasoner.findings import ranked
from reasoner.reports.output import BINARY, Result, choose_format, kind_of, pieces, replacing
from reasoner.reports.style import Style, coverage, printable
from reasoner.reports.text import finding_lines, paint
from reasoner.watch import INTERRUPTED, Watch

_INTERRUPTED, _CLOSED_PIPE, _DEFECT = 130, 141, 70
_LEAST_WRITING_SECONDS = 1.5


def main() -> NoReturn:
    # Large models are millions of long-lived objects, which the default thresholds would scan again and again.
    gc.set_threshold(1_000_000, 50, 100)
    sys.set_int_max_str_digits(0)
    status = run(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            status = status or _CLOSED_PIPE
    # A thread that was left behind may still be inside clingo, so the interpreter is not torn down.
    atexit._run_exitfuncs()
    os._exit(status)


def run(words: list[str]) -> int:
    try:
        return _Run(parse(words)).status()
    except SystemExit as request:  # --help and --version
        return int(request.code or 0)
    except BrokenPipeError:
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except ReasonerError as error:
        _complain(str(error))
        return error.exit_status
    except MemoryError:
        _complain("Out of memory. Try --max-order, --by object or a smaller --node-budget.")
        return LimitError.exit_status
    except Exception as error:
        if os.environ.get("CIG_REASON_DEBUG"):
            raise
        _complain(f"This is a defect in cig-reason: {error!r}. Please report it; CIG_REASON_DEBUG=1 shows where.")
        return _DEFECT


def _has_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _say(line: str) -> None:
    print(line, file=sys.stderr)


def _complain(message: str) -> None:
    _say(paint("cig-reason:", "error", _has_colour(sys.stderr)) + " " + "\n".join(map(printable, message.split("\n"))))


class _Progress:
    """One line on a terminal, once the work has taken long enough to wonder about."""

    def __init__(self) -> None:
        self.started, self.shown = time.monotonic(), ""
        self.is_on = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"

    def __call__(self, phase: str) -> None:
        if self.is_on and (seconds := time.monotonic() - self.started) > 1:
            self.replace(f"{seconds:.0f} s: {printable(phase)}"[:78])

    def replace(self, line: str) -> None:
        if line != self.shown:
            print(f"\r{line.ljust(len(self.shown))}\r", end="", file=sys.stderr, flush=True)
            self.shown = line


class _Run:
    def __init__(self, arguments: Namespace) -> None:
        self.arguments, self.format = arguments, format_of(arguments)
        self.output = None if arguments.output == "-" else arguments.output
        self.progress = _Progress()
        self.watch = Watch(arguments.timeout, self.progress)
        self.interrupted = False
        if self.format in BINARY and not self.output and sys.stdout.isatty():
            raise UsageError(f"{self.format} is not for a terminal. Name a file with -o.")
        if self.output and os.path.isfile(self.output):
            for path in (*arguments.models, *getattr(arguments, "data", ())):
                if os.path.exists(path) and os.path.samefile(path, self.output):
                    raise UsageError(f"{self.output} is one of the inputs. Write to another file.")
        if self.output and not os.path.isdir(os.path.dirname(self.output) or "."):
            raise UsageError(f"{self.output} cannot be written, as there is no such folder. Make it first.")

    def status(self) -> int:
        try:
            status = self.finish(self.result())
        except ModelError as error:
            if self.format == "json" and not self.output:
                self.write(CheckReport(False, error.findings), Style("json"))
            for line in finding_lines(error.findings, _has_colour(sys.stderr)):
                _say(line)
            _complain("The model breaks its constraints, so it was not analysed.")
            return error.exit_status
        except LimitError as error:
            _complain(str(error))
            status = error.exit_status
        return _INTERRUPTED if self.interrupted and status == LimitError.exit_status else status

    def result(self) -> Result:
        try:
            return self.watch.run(lambda: perform(self.arguments, self.format))
        except LimitError as error:
            if self.format != "json" or (blank := self.blank(str(error).rstrip("."))) is None:
                raise
            return blank
        finally:
            self.progress.replace("")
            self.interrupted = self.watch.reason == INTERRUPTED

    def blank(self, reason: str) -> Result | None:
        """For scripts, the result that says that nothing was found in time."""
        arguments, tles = self.arguments, getattr(self.arguments, "tle", [""])
        if arguments.command == "analyse":
            results = tuple(unfinished(tle, reason, Options()) for tle in tles)
            return results if "all" in arguments or len(results) > 1 else results[0]
        blanks: dict[str, Result] = {
            "diagnose": Diagnosis(kept([]), False, stopped=reason),
            "query": Answers((), False, stopped=reason),
        }
        return blanks.get(arguments.command)

    def finish(self, result: Result) -> int:
        parts = list(result) if isinstance(result, tuple) else [result]
        if not isinstance(result, CheckReport):
            findings = ranked(finding for part in parts for finding in getattr(part, "findings", ()))
            for line in finding_lines(findings, _has_colour(sys.stderr)):
                _say(line)
        style = Style(choose_format(kind_of(result), self.format), self.arguments.tree, self.arguments.full_tree)
        style.colour = not self.output and _has_colour(sys.stdout)
        analyses = [part for part in parts if isinstance(part, Analysis)]
        requirements = [(part.tle, requirement) for part in analyses for requirement in part.requirements]
        is_broken = any(r.met is False for _, r in requirements) or (
            isinstance(result, CheckReport) and not result.conforms
        )
        reasons = [getattr(part, "stopped", None) for part in parts]
        is_open = any(reasons) or any(requirement.met is None for _, requirement in requirements)
        try:
            self.write(result, style)
        except BrokenPipeError:
            if not is_broken and not is_open:
                raise
        if style.format != "text" or self.output:
            for tle, requirement in requirements:
                if not requirement.met:
                    _complain(f"{tle}: {requirement.message}")
                    for members in requirement.offending[:20]:
                        _say(printable("  {" + ", ".join(members) + "}"))
        if style.format not in ("text", "json", "lp", *TREE_ONLY):
            for part in analyses:
                if not part.complete:
                    _say(printable(f"{part.tle}: {coverage(part)}"))
        for reason in dict.fromkeys(filter(None, [*reasons, style.stopped])):
            _complain(f"The result is incomplete: {reason}.")
        return 1 if is_broken else LimitError.exit_status if is_open or style.stopped else 0

    def write(self, result: Result, style: Style) -> None:
        """Writing has what is left of the time, and always enough to hand over what was found."""
        deadline = time.monotonic() if self.interrupted else self.watch.deadline
        timeout = None if deadline is None else max(deadline - time.monotonic(), _LEAST_WRITING_SECONDS)
        watch = Watch(timeout, self.progress if self.output or not sys.stdout.isatty() else None)
        try:
            with replacing(self.output) if self.output else nullcontext(sys.stdout.buffer) as stream:
                watch.run(lambda: stream.writelines(pieces(result, style)))
                stream.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise UsageError(f"The result cannot be written: {error.strerror}.") from None
        finally:
            self.progress.replace("")
            self.interrupted = self.interrupted or watch.reason == INTERRUPTED
