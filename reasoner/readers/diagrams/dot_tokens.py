"""The words and signs of DOT text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.errors import InputError

_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_TOKEN = re.compile(
    r"""(?P<gap> [ \t\r\n\f\v\ufeff]+ | //.* | \#.* | /\*(?s:.*?)\*/ )
      | (?P<sign> -> | -- | [{}\[\];,:=+] )
      | (?P<word> [A-Za-z_\x80-\U0010ffff][A-Za-z_0-9\x80-\U0010ffff]* )
      | (?P<numeral> -?(?: \.[0-9]+ | [0-9]+(?:\.[0-9]*)? ) )
      | (?P<quoted> "(?:[^"\\]++|\\(?s:.))*+" )
    """,
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"(?s)\\.")
_ESCAPED = {'\\"': '"', "\\\n": ""}
_RUNS_ON = re.compile(r"[\w.]{1,40}")


class Html(str):
    """A string that stood between angle brackets."""


class Token(NamedTuple):
    kind: str
    """A keyword in lower case, a sign, `id` or `end`."""
    text: str
    line: int
    runs_into: str = ""
    """What follows a numeral with no blank, as in `12V`. DOT takes that for another word."""


def tokens(text: str, name: str) -> Iterator[Token]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    start, line = 0, 1
    while start < len(text):
        if match := _TOKEN.match(text, start):
            end = match.end()
            if match.lastgroup != "gap":
                yield _token(match, line)
        elif text[start] == "<":
            end = _end_of_html(text, start, f"{name}, line {line}")
            yield Token("id", Html(text[start + 1 : end - 1]), line)
        elif text.startswith(('"', "/*"), start):
            raise InputError(f"{name}, line {line}: a string or a comment never ends. Close it.")
        else:
            raise InputError(
                f"{name}, line {line}: {text[start]!r} has no meaning here in DOT. "
                "If it is part of a name, put the name in double quotes."
            )
        line += text.count("\n", start, end)
        start = end
    yield Token("end", "", line)


def _token(match: re.Match[str], line: int) -> Token:
    text, group = match[0], match.lastgroup
    if group == "quoted":
        return Token("id", _ESCAPE.sub(lambda one: _ESCAPED.get(one[0], one[0]), text[1:-1]), line)
    if group == "numeral":
        rest = _RUNS_ON.match(match.string, match.end())
        return Token("id", text, line, rest[0] if rest else "")
    is_fixed = group == "sign" or text.lower() in _KEYWORDS
    return Token(text.lower() if is_fixed else "id", text, line)


def _end_of_html(text: str, start: int, place: str) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"{place}: an HTML string never ends. Give each < its >.")
