"""The parser of the `sysml` package, with the line numbers that it does not give."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.files.limits import enforce
from reasoner.runtime.scratch import scratch_file
from reasoner.runtime.standard_error import standard_error_to

MARK = re.compile(r"\s*cig-reason (\d+) (\d+)\s*")
"""The body of a comment that gives the file, by its index, and the line of the next element."""
_TOKEN = re.compile(
    r"""(?P<note> //\*.*?(?:\*/|\Z) | //[^\n]* )
      | (?P<comment> /\*.*?(?:\*/|\Z) )
      | "(?:[^"\\]|\\.)*+"? | '(?:[^'\\]|\\.)*+'? | \w+ | :>>? | \S""",
    re.VERBOSE | re.DOTALL,
)
_MARKED = re.compile(
    "abstract|allocate|allocation|bind|binding|connect|connection|end|flow|in|inout|individual"
    "|interface|item|message|out|package|part|port|private|protected|public|redefines|ref"
    "|succession|variant|variation|:>>"
)


class _Refused(Exception):
    """An error that holds the parser's reason for refusing a text."""


def parsed(contents: Sequence[Content]) -> Any:
    """Return the `sysml.Model` of all the files."""
    marked = [_marked(content, index) for index, content in enumerate(contents)]
    try:
        return _parse(marked, contents[0].name)
    except _Refused:
        for content in contents:
            if reason := _reason(content.text, content.name):
                raise InputError(
                    f"{content.name}, line {_line_of(reason, content)}: this is not valid "
                    f"SysML v2 ({reason}). Mend the statement that starts there."
                ) from None
    try:
        return _parse([content.text for content in contents], contents[0].name)
    except _Refused as error:
        raise InputError(
            f"{contents[0].name}: the SysML files do not load together ({error}). Give fewer."
        ) from None


def _parse(texts: list[str], name: str) -> Any:
    try:
        toolkit = import_module("sysml")
        load, refusal = toolkit.Model.from_toolkit, toolkit.SdkError
    except (ImportError, AttributeError):
        raise InputError(
            f'{name} is SysML v2, which needs a parser. Run: pip install "cig-reason[sysml]"'
        ) from None
    with scratch_file() as log, standard_error_to(log):
        try:
            return load(sources={f"{index}.sysml": text for index, text in enumerate(texts)})
        except OSError:
            raise InputError(
                f"{name} is SysML v2, and the sysml package has no parser for this platform. "
                "On Windows x64, Linux x64 or macOS, convert the model to a connection table."
            ) from None
        except refusal:
            log.seek(0)
            said = log.read().decode(errors="replace").rpartition("does not parse: ")[2]
            raise _Refused(" ".join(said.split())[:200] or "the parser gives no reason") from None


def _reason(text: str, name: str) -> str | None:
    try:
        _parse([text], name)
    except _Refused as error:
        return str(error)
    return None


def _statements(content: Content) -> Iterator[tuple[re.Match[str], int, int]]:
    """Yield the first token of each statement, with its line and the number of open braces."""
    text, is_first = content.text, True
    depth, deepest, line, counted = 0, 0, 1, 0
    for token in _TOKEN.finditer(text):
        if token["note"]:
            continue
        if is_first and not token["comment"]:
            line, counted = line + text.count("\n", counted, token.start()), token.start()
            yield token, line, depth
        is_first = token[0] in (";", "{", "}") or bool(token["comment"])
        depth += (token[0] == "{") - (token[0] == "}")
        if depth > deepest:
            deepest = depth
            enforce("NESTING", depth, f"{content.name}, line {line}", "the nesting of braces")


def _marked(content: Content, index: int) -> str:
    pieces, done = [], 0
    for token, line, _ in _statements(content):
        if _MARKED.fullmatch(token[0]):
            pieces += [content.text[done : token.start()], f" /* cig-reason {index} {line} */ "]
            done = token.start()
    return "".join([*pieces, content.text[done:]])


def _line_of(reason: str, content: Content) -> int:
    """Search for the shortest start of the file that, with its braces closed, fails alike."""
    statements = list(_statements(content))

    def fails_before(index: int) -> bool:
        token, _, depth = statements[index]
        return _reason(content.text[: token.start()] + "}" * depth, content.name) == reason

    after = bisect_left(range(len(statements)), True, key=fails_before)
    return statements[max(after - 1, 0)][1] if statements else 1
