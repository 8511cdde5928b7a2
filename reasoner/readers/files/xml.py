"""XML made safe and plain, before any library that would trust it sees it."""

import re
from xml.parsers import expat

from reasoner.common.errors import InputError
from reasoner.readers.files.limits import enforce, exceeded, limit

_BUILT_IN = {"amp", "lt", "gt", "quot", "apos"}
_REFERENCE = re.compile(r"&([^\s&;#<>]+);")
_REFERENCE_OR_VERBATIM = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?]]>|&([^\s&;#<>]+);", re.DOTALL)


class Element:
    """An element with its line. Names are local; `namespace` is the element's own."""

    __slots__ = ("attributes", "children", "line", "namespace", "tag", "text")

    def __init__(self, name: str, attributes: dict[str, str], line: int) -> None:
        self.namespace, _, self.tag = name.rpartition(" ")
        self.attributes, self.line = attributes, line
        self.children: list[Element] = []
        self.text = ""

    def all(self, tag: str) -> list["Element"]:
        """Return the children that have this tag."""
        return [child for child in self.children if child.tag == tag]


class _StopParsing(Exception):
    """Ends a parse that has seen what it came for."""


def plain_xml(text: str, name: str) -> str:
    """Remove the declaration and the DOCTYPE, and expand entities. Lines keep their numbers."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declaration := re.match(r"\s*<\?xml\s[^>]*\?>", text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    if "<!DOCTYPE" not in text:
        return text
    entities, end = _read_doctype(text, name)
    body = "\n" * text.count("\n", 0, end) + text[end:]
    # The sum of all expansions may be large, but only in proportion to the file.
    allowance = min(limit("UNPACKED_BYTES"), 50 * len(body) + 100 * limit("ENTITY_CHARS"))

    def expand(match: re.Match[str]) -> str:
        nonlocal allowance
        replacement = entities.get(match[1], match[0])
        allowance -= len(replacement)
        if allowance < 0:
            raise InputError(
                f"{name}: its XML entities expand beyond the limit. Save it without entities."
            )
        return replacement

    return _REFERENCE_OR_VERBATIM.sub(expand, body)


def root_of(text: str, name: str) -> Element:
    """Return the document element, without attributes or children. Nothing after it is read."""
    found: list[Element] = []

    def start(tag: str, _: dict[str, str]) -> None:
        found.append(Element(tag, {}, parser.CurrentLineNumber))
        raise _StopParsing

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = start
    _feed(parser, text, name)
    return found[0]


def element_tree(text: str, name: str) -> Element:
    """Return the document element with all below it, within the limit on nesting."""
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    path, most = [Element("", {}, 0)], limit("NESTING")
    texts: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if " " in "".join(attributes):
            attributes = {key.rpartition(" ")[2]: value for key, value in attributes.items()}
        element = Element(tag, attributes, parser.CurrentLineNumber)
        if len(path) > most:
            raise _too_deep(name, element.line)
        path[-1].children.append(element)
        path.append(element)
        texts.append([])

    def end(_: str) -> None:
        path.pop().text = "".join(texts.pop())

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda data: texts[-1].append(data)
    _feed(parser, text, name)
    return path[0].children[0]


def _too_deep(name: str, line: int) -> InputError:
    return exceeded("NESTING", f"{name}, line {line}", "the nesting of elements")


def require_well_formed(text: str, name: str) -> None:
    """Raise InputError if the XML is broken, cut short or nested too deeply."""
    parser = expat.ParserCreate(namespace_separator=" ")
    path: list[str] = []
    most = limit("NESTING")

    def start(tag: str, _: dict[str, str]) -> None:
        path.append(tag)
        if len(path) > most:
            raise _too_deep(name, parser.CurrentLineNumber)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
    _feed(parser, text, name)


def _feed(parser: expat.XMLParserType, text: str, name: str) -> None:
    try:
        for start in range(0, len(text), 2**20):
            parser.Parse(text[start : start + 2**20], False)
        parser.Parse("", True)
    except _StopParsing:
        pass
    except expat.ExpatError as error:
        raise InputError(
            f"{name}, line {error.lineno}: the XML is broken or cut short "
            f"({expat.ErrorString(error.code)}). Mend it there, or save the file again."
        ) from None


def _read_doctype(text: str, name: str) -> tuple[dict[str, str], int]:
    """Return each entity's full text, and the position at which the DOCTYPE ends."""
    parser = expat.ParserCreate()
    declared: dict[str, str] = {}
    end = 0

    def refuse(what: str) -> InputError:
        return InputError(
            f"{name}, line {parser.CurrentLineNumber}: {what}. Write the text out in full."
        )

    def entity(key: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or is_parameter or "<" in value:
            raise refuse(
                f"the entity {key} is external, a parameter or markup, and is not expanded"
            )
        if key not in _BUILT_IN:
            declared.setdefault(key, value.replace('"', "&quot;").replace("'", "&apos;"))

    def attribute(_: str, key: str, __: str, default: str | None, ___: bool) -> None:
        if default is not None:
            raise refuse(f"the DOCTYPE gives {key} a default value, which is not applied")

    def doctype_ends() -> None:
        nonlocal end
        end = text.index(">", len(text.encode()[: parser.CurrentByteIndex].decode())) + 1
        raise _StopParsing

    def no_doctype(*_: object) -> None:
        raise _StopParsing

    parser.EntityDeclHandler, parser.AttlistDeclHandler = entity, attribute
    parser.EndDoctypeDeclHandler, parser.StartElementHandler = doctype_ends, no_doctype
    _feed(parser, text, name)
    return _expanded(declared, name), end


def _expanded(declared: dict[str, str], name: str) -> dict[str, str]:
    done: dict[str, str] = {}
    total = 0
    for _ in range(limit("NESTING")):
        for key, value in declared.items():
            inner = [reference for reference in _REFERENCE.findall(value) if reference in declared]
            if key not in done and all(reference in done for reference in inner):
                size = len(value) + sum(len(done[reference]) for reference in inner)
                total += size
                what = f"the length of the XML entity {key}"
                enforce("ENTITY_CHARS", max(size, total // 100), name, what)
                done[key] = _REFERENCE.sub(lambda match: done.get(match[1], match[0]), value)
        if len(done) == len(declared):
            return done
    raise InputError(
        f"{name}: its XML entities refer to each other without end. Write the text out in full."
    )
