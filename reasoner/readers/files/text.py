"""Bytes to text: the one place that decides on an encoding."""

import codecs
import re

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import Finding, finding_at
from reasoner.readers.files.source import PathLike, Source, read_source

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_ZEROED = "\x00" * 8
"""What a crash leaves in the place of text. Within a comment, no parser would notice it."""


def decode(source: Source, findings: list[Finding], encoding: str | None = None) -> str:
    """Return the text of a file in a format that has no use for control characters."""
    text = decode_with_controls(source, findings, encoding)
    require_no_controls(text, source.name)
    return text


def decode_with_controls(source: Source, findings: list[Finding], encoding: str | None) -> str:
    """Decode by the file's own marks, else as UTF-8, else as `encoding`, else as Windows-1252.

    The last is a guess, so it adds a warning to `findings`.
    """
    if marked := _marked_encoding(source.data):
        text = _decode_as(source, marked)
    else:
        try:
            text = source.data.decode("utf-8")
        except UnicodeDecodeError as error:
            text = _decode_as(source, encoding or "cp1252")
            if not encoding:
                findings.append(_guess(source, text, error.start))
    if _ZEROED in text:
        raise _not_text(source.name)
    if "\n" not in text:  # Old Macs end lines with a bare carriage return.
        text = text.replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")


def require_no_controls(text: str, name: str) -> None:
    """Raise InputError if control characters show that the file is binary."""
    if "\x00" in text or _CONTROL.search(text, 0, 4096):
        raise _not_text(name)


def _not_text(name: str) -> InputError:
    return InputError(f"{name} is not a text file. Save the model as Turtle, RDF/XML, CSV or xlsx.")


def read_text(path: PathLike) -> tuple[str, str]:
    """Return the text of a file with a program or a query, and its name for messages."""
    source = read_source(path)
    if path == "-" and not source.data:
        raise InputError("standard input is empty. Only one input can come from there.")
    return decode(source, []), source.name


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if len(head) >= 4:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
            return "utf-16-be" if even > odd else "utf-16-le"
    if declared := _DECLARED.match(head):
        # Bytes that spell the declaration in ASCII are not UTF-16, whatever it says.
        name = declared[1].decode()
        return None if name.lower().startswith("utf") else name
    return None


def _decode_as(source: Source, encoding: str) -> str:
    try:
        return source.data.decode(encoding)
    except LookupError:
        raise UsageError(
            f"{source.name}: the encoding {encoding} is unknown. Save it as UTF-8."
        ) from None
    except UnicodeError as error:
        line = source.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source.name}, line {line}: this is not text in {encoding}. "
            "Save the file as UTF-8, or name its code page with --encoding."
        ) from None


def _guess(source: Source, text: str, position: int) -> Finding:
    place = f"{source.name}, line {text.count(chr(10), 0, position) + 1}"
    sample = " ".join(text[max(0, position - 12) : position + 12].split())
    message = (
        f"the file is not UTF-8, so it was read as Windows-1252, which gives '{sample}'. "
        "If that is wrong, name its code page with --encoding, or save it as UTF-8."
    )
    return finding_at(place, "encoding-guessed", "warning", message)
