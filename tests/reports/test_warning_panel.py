"""Every output that can be handed on alone carries its warnings."""

import io
from dataclasses import replace
from unicodedata import normalize
from xml.etree import ElementTree

import pygraphviz
import pypdf
import pytest

import reasoner
from reasoner.common.findings import Finding
from reasoner.reports.drawing.formats import pages_of
from reasoner.reports.drawing.scene import Text, text_width
from tests.support import cli, lattice, load, table

PUMPS = table("grid,pump A,power", "grid,pump B,power", "pump A,top,water", "pump B,top,water")
QUESTIONS = {
    "tree": lambda model: model.analyse("top"),
    "several": lambda model: model.analyse_many(["top", "pump A"]),
    "draw": lambda model: model.draw(),
    "diff": lambda model: reasoner.diff(load(PUMPS), model, tle="top"),
}
UNPRINTABLE = "a\ufffe\uffff\ud800\x00\x1b\ufdd0\U0001fffez <b>&amp; \\N \\\\ \\"


def sheets(result):
    pages = pypdf.PdfReader(io.BytesIO(reasoner.render(result, "pdf"))).pages
    return [" ".join(normalize("NFKC", page.extract_text()).split()) for page in pages]


def shown(result, format, **layout):
    """Return the text that a reader sees, with no spaces."""
    if format == "pdf":
        return "".join(sheets(result)).replace(" ", "")
    source = reasoner.render(result, format, **layout)
    if format == "dot":
        source = pygraphviz.AGraph(string=source).draw(format="svg", prog="dot")
    texts = (one.text or "" for one in ElementTree.fromstring(source).findall(".//{*}text"))
    return "".join("".join(texts).split())


def warnings(count, code="slip", words=1):
    messages = (f"Row {n}: {'a long name ' * words}is odd. Mend {n}." for n in range(count))
    return tuple(Finding(code, "warning", message) for message in messages)


@pytest.fixture
def slipped(write):
    return load(PUMPS, data=write(table("pmup A,0.1", header="name,probability")))


@pytest.mark.parametrize("format", ["svg", "pdf", "dot"])
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_picture_shows_the_warnings_of_its_run(slipped, question, format):
    assert "pmupA" in shown(QUESTIONS[question](slipped), format)
    assert "warning" not in shown(QUESTIONS[question](load(PUMPS)), format).lower()


def test_so_do_the_other_outputs(slipped):
    result, difference = slipped.analyse("top"), QUESTIONS["diff"](slipped)
    assert "pmupA" in shown(slipped.draw(), "svg", notation="paper")
    assert "pmup A" in slipped._repr_svg_()
    assert "pmup A" in reasoner.render(result, "html")
    assert "pmup A" in reasoner.render(difference, "markdown")
    assert reasoner.render(result, "png") != reasoner.render(replace(result, findings=()), "png")


def test_a_picture_has_the_warning_that_rests_on_cut_sets_which_it_does_not_list(write):
    data = write(table("pump *,1e-6,8760", header="name,failure_rate,test_interval"), "data.csv")
    words = ("--data", data, "--tle", "top", "--default-probability", 0, "--format", "svg")
    assert "no-common-cause" in cli(write(PUMPS), *words).stdout


def test_a_note_changes_no_picture():
    result = load(PUMPS).analyse("top")
    noted = replace(result, findings=(Finding("slip", "note", "It is odd. (accepted)"),))
    assert reasoner.render(noted, "svg") == reasoner.render(result, "svg")


@pytest.mark.parametrize("format", ["svg", "pdf", "dot"])
def test_those_that_do_not_fit_are_counted_and_crowd_out_no_other_kind(format):
    findings = warnings(500) + warnings(1, "unusual", words=5000)
    text = shown(replace(load(PUMPS).draw(), findings=findings), format)
    assert "501warnings" in text and "[unusual]" in text
    assert f"Notshown:{500 - text.count('[slip]')}morewarnings" in text


def test_thirty_stay_on_the_page_and_above_the_drawing():
    (page,) = pages_of(replace(load(PUMPS).draw(), findings=warnings(30, words=12)))
    texts = [item for group in page.groups for item in group.items if isinstance(item, Text)]
    title = next(index for index, one in enumerate(texts) if one.text == "Architecture")
    assert sum(one.text.startswith("[slip]") for one in texts) == 30
    assert max(one.y for one in texts[:title]) < min(one.y - one.size for one in texts[title:])
    assert all(one.x + text_width(one.text, one.size) < page.width for one in texts[:title])


def test_every_sheet_says_where_the_warnings_are():
    result = load(lattice(3, 6)).analyse("top", limit=0)
    count, pages = len(sheets(result)), sheets(replace(result, findings=warnings(30, words=12)))
    assert count > 1 and all(f"30 warnings: see page {count + 1}" in page for page in pages)
    assert "".join(pages[count:]).count("[slip]") == 30


@pytest.mark.parametrize("format", ["svg", "pdf", "dot"])
def test_unprintable_text_is_spelt_out_and_the_rest_is_still_drawn(format):
    result = load(PUMPS.replace("grid", "gr\ufffeid")).analyse("top")
    result = replace(result, findings=(Finding("slip", "warning", UNPRINTABLE),))
    text = shown(result, format)
    assert r"a\ufffe\uffff\ud800\x00\x1b\ufdd0\U0001fffez<b>&amp;\N\\" in text
    assert r"gr\ufffeid" in text and "Basiceventsareindependent" in text
    assert not set("\ufffe\uffff\x00\x1b") & set(reasoner.render(result, "html"))
