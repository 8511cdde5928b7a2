"""Unpacks the pages of draw.io files from their pictures and encodings, and chooses one of each."""

import base64
import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import unquote

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import finding_at
from reasoner.common.phrases import listed
from reasoner.readers.content import PNG_SIGNATURE, Content
from reasoner.readers.diagrams.labels import collapsed
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.xml import Element, element_tree, plain_xml
from reasoner.readers.stated.topology import UniqueNames

_KEYWORDS = (b"mxfile", b"mxGraphModel")
_STEP = 2**14


class Page(NamedTuple):
    """The cell elements of one page, and its place for messages."""

    place: str
    cells: list[Element]


def chosen_pages(contents: Sequence[Content]) -> list[Page]:
    """Return the page to read of each file. `--scope` need name a page of only one of them."""
    files = [_File(content) for content in contents]
    scope = contents[0].options.scope
    if scope and not any(file.called(scope) for file in files):
        raise files[0].refusal(f"has no page called '{scope}'")
    return [file.chosen(scope) for file in files]


class _File:
    def __init__(self, content: Content) -> None:
        self.content, self.unpacker = content, _Unpacker(content)
        root, names = self.unpacker.document(), UniqueNames()
        diagrams = [root] if root.tag == "mxGraphModel" else root.all("diagram")
        if not diagrams:
            raise InputError(f"{content.name} has no page. Open it in draw.io and save it again.")
        self.diagrams = {
            names.fresh(collapsed(one.attributes.get("name", "")) or f"Page-{number}"): one
            for number, one in enumerate(diagrams, 1)
        }

    def called(self, scope: str) -> list[str]:
        wanted = collapsed(scope)
        if wanted in self.diagrams:
            return [wanted]
        return [name for name in self.diagrams if name.casefold() == wanted.casefold()]

    def refusal(self, problem: str) -> UsageError:
        pages = listed([f"'{name}'" for name in self.diagrams], 200)
        return UsageError(f"{self.content.name} {problem}. Choose one with --scope: {pages}.")

    def chosen(self, scope: str | None) -> Page:
        names = (self.called(scope) if scope else []) or list(self.diagrams)
        pages = {name: self._page(name) for name in names}
        drawn = [name for name, page in pages.items() if _is_drawn_on(page)] or names[:1]
        if len(drawn) > 1:
            raise self.refusal("has several pages")
        place = pages[drawn[0]].place
        if others := [name for name in self.diagrams if name != drawn[0]]:
            text = f"only this page is read. Left out: {listed(others)}."
            self.content.findings.append(finding_at(place, "left-out", "note", text))
        return pages[drawn[0]]

    def _page(self, name: str) -> Page:
        place, model = f"{self.content.name}, page {name[:80]}", self.diagrams[name]
        if model.tag == "diagram" and model.children:
            model = model.children[0]
        elif model.tag == "diagram" and model.text.strip():
            model = self.unpacker.parsed(model.text, place)
        return Page(place, [cell for root in model.all("root") for cell in root.children])


def _is_drawn_on(page: Page) -> bool:
    """Return whether a page has shapes. A blank one has a root and layers, with no geometry."""
    return any(cell.children or {"vertex", "edge"} & cell.attributes.keys() for cell in page.cells)


class _Unpacker:
    """Unpacks all the data of one file, since the limit on size is on their sum."""

    def __init__(self, content: Content) -> None:
        self.content, self.name, self.unpacked = content, content.name, 0

    def document(self) -> Element:
        if self.content.data.startswith(PNG_SIGNATURE):
            embedded = self._from_png()
        else:
            root = element_tree(self.content.xml, self.name)
            if root.tag != "svg":
                return root
            embedded = root.attributes.get("content", "")
        if not embedded.strip():
            raise InputError(
                f"{self.name} is a picture with no draw.io diagram inside. Give the .drawio "
                "file, or export it again with 'Include a copy of my diagram'."
            )
        return self.parsed(embedded, f"{self.name}, embedded diagram")

    def parsed(self, text: str, place: str) -> Element:
        """Parse XML, URL-encoded XML, or either in base64, which is usually deflated first."""
        text = text.strip()
        if not text.startswith(("<", "%")):
            try:
                packed = base64.b64decode(text + "==")
            except ValueError:
                raise _damaged(place) from None
            is_deflated = not packed.startswith((b"<mx", b"%3Cmx"))
            text = _text(self._inflated(packed, place) if is_deflated else packed)
        for _ in range(2):
            text = unquote(text) if text.startswith("%") else text
        return element_tree(plain_xml(text, place), place)

    def _inflated(self, packed: bytes, place: str) -> bytes:
        """Inflate data. It is measured first, so that too much is refused without being kept."""
        has_header = packed[:1] == b"\x78" and int.from_bytes(packed[:2]) % 31 == 0
        window = zlib.MAX_WBITS if has_header else -zlib.MAX_WBITS
        stream = zlib.decompressobj(window)
        try:
            for start in range(0, len(packed), _STEP):
                self.unpacked += len(stream.decompress(packed[start : start + _STEP]))
                enforce("UNPACKED_BYTES", self.unpacked, place, "its unpacked size in bytes")
                if stream.eof:
                    return zlib.decompress(packed, window)
        except zlib.error:
            pass
        raise _damaged(place)

    def _from_png(self) -> str:
        data, start = self.content.data, len(PNG_SIGNATURE)
        while start < len(data):
            length, kind = struct.unpack(">I4s", data[start : start + 8].ljust(8, b"\0"))
            end, place = start + 8 + length, f"{self.name}, byte {start}"
            if end > len(data):
                raise InputError(f"{place}: the PNG is damaged or cut short. Copy the file again.")
            if kind == b"IEND":
                break
            if kind in (b"tEXt", b"zTXt", b"iTXt"):
                keyword, _, body = data[start + 8 : end].partition(b"\0")
                if keyword in _KEYWORDS:
                    return self._chunk_text(kind, body, place)
            start = end + 4
        return ""

    def _chunk_text(self, kind: bytes, body: bytes, place: str) -> str:
        if kind == b"zTXt":
            text = _text(self._inflated(body[1:], place))
            # These were URL-encoded as a web form is, with a plus for a blank.
            return text.replace("+", " ") if text.startswith("%") else text
        if kind == b"iTXt":
            is_packed, body = body[:1] == b"\1", body[2:].split(b"\0", 2)[-1]
            return _text(self._inflated(body, place) if is_packed else body)
        return _text(body)


def _text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _damaged(place: str) -> InputError:
    return InputError(
        f"{place}: the compressed diagram is damaged or cut short. "
        "Open it in draw.io and save it again."
    )
