"""The XML of a draw.io file, taken out of its picture and its layers of encoding."""

import base64
import struct
import zlib
from urllib.parse import unquote

from reasoner.common.errors import InputError
from reasoner.readers.content import PNG_SIGNATURE, Content
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.xml import Element, element_tree, plain_xml

_KEYWORDS = (b"mxfile", b"mxGraphModel")
_STEP = 2**14


class Unpacker:
    """One for each file, since the limit is on all that the file unpacks to."""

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
        """The text is XML, URL-encoded XML, or either in base64, usually deflated first."""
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
        """Measure first, so that data that unpacks without end is refused without being kept."""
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
