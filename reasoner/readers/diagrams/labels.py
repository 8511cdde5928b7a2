"""The text of a label, as one plain line."""

import html
import re

_TAG = re.compile(r"<(?:/?([A-Za-z][\w:-]*+)|!)[^<>]*+>")
_BREAKING = re.compile(r"(?i)br|div|p|h[1-6r]|li|[ou]l|t[dhr]|table|pre|blockquote")
_OVERLONG_REFERENCE = re.compile(r"&#\d{12,};?")
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u200b\ufeff]")


def collapsed(text: str) -> str:
    """Return the text with each run of blanks and control characters as one space."""
    return " ".join(_UNSEEN.sub(" ", text).split())


def unescaped(text: str) -> str:
    """Return the collapsed text, with character references such as `&amp;` replaced."""
    return collapsed(html.unescape(_OVERLONG_REFERENCE.sub("\ufffd", text)))


def without_html(text: str) -> str:
    """Return the text without tags. One that breaks the line parts words, and `<b>` does not."""
    return unescaped(_TAG.sub(lambda tag: " " if _BREAKING.fullmatch(tag[1] or "") else "", text))
