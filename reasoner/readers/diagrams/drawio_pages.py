"""The pages of draw.io files, and the one of each that is read."""

from collections.abc import Sequence
from typing import NamedTuple

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import Finding
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.diagrams.drawio_unpacking import Unpacker
from reasoner.readers.diagrams.labels import collapsed
from reasoner.readers.files.xml import Element
from reasoner.readers.stated.topology import Names


class Page(NamedTuple):
    place: str
    cells: list[Element]


def chosen_pages(contents: Sequence[Content]) -> list[Page]:
    """Where `--scope` names a page of one file, another file may do without."""
    files = [_File(content) for content in contents]
    scope = contents[0].options.scope
    if scope and not any(file.called(scope) for file in files):
        raise files[0].refusal(f"has no page called '{scope}'")
    return [file.chosen(scope) for file in files]


class _File:
    def __init__(self, content: Content) -> None:
        self.content, self.unpacker = content, Unpacker(content)
        root, names = self.unpacker.document(), Names()
        diagrams = [child for child in root.children if child.tag == "diagram"]
        if root.tag == "mxGraphModel":
            diagrams = [root]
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
            text = f"{place}: only this page is read. Left out: {listed(others)}."
            self.content.findings.append(Finding("left-out", "note", text, places=(place,)))
        return pages[drawn[0]]

    def _page(self, name: str) -> Page:
        place, model = f"{self.content.name}, page {name[:80]}", self.diagrams[name]
        if model.tag == "diagram" and model.children:
            model = model.children[0]
        elif model.tag == "diagram" and model.text.strip():
            model = self.unpacker.parsed(model.text, place)
        roots = [child for child in model.children if child.tag == "root"]
        return Page(place, [cell for root in roots for cell in root.children])


def _is_drawn_on(page: Page) -> bool:
    """A blank page has a root and layers, which have no geometry."""
    return any(cell.children or {"vertex", "edge"} & cell.attributes.keys() for cell in page.cells)
