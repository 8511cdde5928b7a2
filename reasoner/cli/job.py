"""The work of one run, in its worker process: load, ask, and write the result."""

import errno
import shutil
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from typing import Any, NamedTuple

from reasoner.analysis.setup.loaded import LoadedModel, load_model
from reasoner.cli.arguments import Request
from reasoner.cli.console import complain, has_colour, is_terminal, say, say_findings
from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding, ranked
from reasoner.readers.files.source import PathLike
from reasoner.reports.formats import RDF_FORMATS, TREE_ONLY
from reasoner.reports.output import pieces
from reasoner.reports.rendering import Rendering, printable
from reasoner.reports.replacing import unwritable
from reasoner.reports.terminal import braced
from reasoner.runtime.worker import begin_output

BROKEN, INCOMPLETE = 1, LimitError.exit_status
_LEAST_WRITING_SECONDS = 1.5
_MOST_OFFENDERS = 20
_WITH_SETS = ("text", "json", "html", "csv", "xlsx", *RDF_FORMATS)
_SHOWN_ONLY_IN = {
    "importance": ("text", "json", "html"),
    **dict.fromkeys(("path_sets", "explain"), ("text", "json")),
    **dict.fromkeys(("where", "cutoff"), _WITH_SETS),
    **dict.fromkeys(("containing", "excluding"), (*_WITH_SETS, "lp")),
}


class Job(NamedTuple):
    """A request, with the format and the destination of its result."""

    request: Request
    format: str
    draft: PathLike | None
    """Where the result goes, or None for standard output."""

    def run(self) -> int:
        """Run the command, write its result, and return the exit status."""
        request, command = self.request, self.request.command
        if request.old:
            from reasoner.analysis.commands.diff import Design

            result = command.run(Design(*self._read(request.old)), Design(*self._read(request)))
        else:
            result = command.run(*self._read(request))
        begin_output(_LEAST_WRITING_SECONDS)
        return self.deliver(result)

    def _read(self, request: Request) -> tuple[LoadedModel, Any]:
        loaded = request.study.recorded(load_model(request.paths, request.reading))
        if not request.command.takes_broken_models:
            loaded.require_no_errors()
        options = request.options.changed(timeout=None)  # The supervisor keeps the time.
        if self.format in TREE_ONLY and request.command.for_tree_only:
            options = request.command.for_tree_only(loaded, options)
        return loaded, options

    def deliver(self, result: Any) -> int:
        """Write a result and the messages about it, and return the exit status."""
        parts = result if isinstance(result, Sequence) else [result]
        if not self.request.command.takes_broken_models:
            say_findings(ranked(finding for part in parts for finding in part.findings))
        status = _status(parts)
        rendering = Rendering(self.format, self.request.layout)
        if not self.draft and is_terminal(sys.stdout):
            rendering.colour = has_colour(sys.stdout)
            rendering.width = shutil.get_terminal_size().columns
        # A reader that has gone does not turn a failure into the status of a closed pipe.
        with suppress(BrokenPipeError) if status else nullcontext():
            self.write(result, rendering)
        self._say_what_the_output_lacks(parts, rendering)
        return status or (INCOMPLETE if rendering.stopped else 0)

    def write(self, result: object, rendering: Rendering) -> None:
        """Write a result to the draft file, or else to standard output."""
        try:
            with open(self.draft, "wb") if self.draft else nullcontext(sys.stdout.buffer) as stream:
                stream.writelines(pieces(result, rendering))
                stream.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            if error.errno == errno.EINVAL and not self.draft:  # A closed pipe, on Windows.
                raise BrokenPipeError from None
            name = self.request.writing.output if self.draft else None
            raise unwritable(name or "Standard output", error) from None

    def _say_what_the_output_lacks(self, parts: Sequence[Any], rendering: Rendering) -> None:
        for part in parts if self.format != "text" or self.draft else ():
            for requirement in getattr(part, "requirements", ()):
                if not requirement.met:
                    complain(f"{part.tle}: {requirement.message}")
                    for members in requirement.offending[:_MOST_OFFENDERS]:
                        say(printable(f"  {braced(members)}"))
        for part in parts if self.format not in ("text", "json", "lp", *TREE_ONLY) else ():
            if hasattr(part, "cut_sets") and not part.complete:
                from reasoner.reports.analysis.wording import coverage

                say(printable(f"{part.tle}: {coverage(part)}"))
        if rendering.remark:
            say(printable(rendering.remark))
        options = self.request.options
        for name, formats in _SHOWN_ONLY_IN.items():
            if getattr(options, name, False) and self.format not in formats:
                text = f"--{name.replace('_', '-')} has no effect on the format {self.format}."
                say_findings([Finding("unused-option", "note", text)])
        reasons = [*(part.scope.stopped for part in parts), rendering.stopped]
        for reason in dict.fromkeys(filter(None, reasons)):
            complain(f"The result is incomplete: {reason}.")


def _status(parts: Sequence[Any]) -> int:
    """Return the exit status. A result may have `requirements`, or say whether it `conforms`."""
    verdicts = [one.met for part in parts for one in getattr(part, "requirements", ())]
    verdicts += [getattr(part, "conforms", True) for part in parts]
    if False in verdicts:
        return BROKEN
    if None in verdicts or any(part.scope.stopped for part in parts):
        return INCOMPLETE
    return 0
