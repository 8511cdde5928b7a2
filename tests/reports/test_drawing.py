import io
import os
import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import pygraphviz
import pypdf
import pytest
from hypothesis import given

import reasoner
from reasoner.common.options.groups import Layout
from reasoner.reports.drawing.formats import pages_of
from reasoner.reports.drawing.paging import paginate
from reasoner.reports.drawing.scene import Text, text_width, wrap
from reasoner.reports.review.drawn import DrawnEvents, gates_under
from reasoner.reports.review.tree import review_tree
from tests.support import (
    AWKWARD,
    CABLES,
    ENGINE,
    EXAMPLES,
    PRINTER,
    as_sets,
    awkward_table,
    lattice,
    load,
    mesh,
    table,
)
from tests.support.oracle import probability
from tests.support.systems import as_table, cases, rated_network, seeds, tangled_system

WIDE = table(*(f"p{n},top,r,7" for n in range(30)), header="source,target,resource,demand")


def texts(svg):
    return [element.text or "" for element in ElementTree.fromstring(svg).findall(".//{*}text")]


def assert_pages_hold_the_whole_tree(top):
    paging = paginate(top, 8, 480)
    spots = [spot for page in paging.pages for block, *_ in page for spot in block.walk()]
    edges = {
        (spot.gate, child.gate) for spot in spots for child in spot.children if not child.start
    }
    edges |= {(spot.gate, entry) for spot in spots for stack in spot.stacks for entry, _ in stack}
    assert edges == {(gate, one) for gate in gates_under(top) for one in gate.inputs}
    opened = [spot.key for spot in spots if spot.is_open and spot.gate.inputs]
    assert len(opened) == len(set(opened)) and all(spot.key in paging.page_of for spot in spots)


def drawn_sets(top):
    """The minimal cut sets of a drawn tree, from the bottom up."""

    def minimal(sets):
        kept = []
        for one in sorted(sets, key=len):
            if not any(map(one.issuperset, kept)):
                kept.append(one)
        return set(kept)

    @cache
    def sets_of(one):
        if isinstance(one, DrawnEvents):
            return {frozenset([event]) for event in one.events}
        by_weight = {0: {frozenset()}}
        for below, weight in zip(one.inputs, one.weights or [1] * len(one.inputs), strict=True):
            for so_far, sets in list(by_weight.items()):
                joined = {a | b for a in sets for b in sets_of(below)}
                total = min(one.needed, so_far + weight)
                by_weight[total] = minimal(by_weight.get(total, set()) | joined)
        return by_weight.get(one.needed, set())

    return sets_of(top)


@given(cases)
def test_the_drawn_tree_has_the_cut_sets_and_the_probabilities_of_brute_force(case):
    result = case.model(with_data=True).analyse(case.top, **case.options)
    top = review_tree(result).top
    assert drawn_sets(top) == case.oracle.cut_sets(case.top)
    for gate in gates_under(top) if case.chances else ():
        assert gate.probability == pytest.approx(probability(drawn_sets(gate), case.chances))
    assert_pages_hold_the_whole_tree(top)
    assert_pages_hold_the_whole_tree(review_tree(result, full=True).top)


@given(seeds)
def test_so_has_that_of_a_tangled_or_a_rated_network(seed):
    rng = random.Random(seed)
    system = rng.choice([tangled_system, rated_network])(rng)
    top = "load" if system.demands else rng.choice(system.own)
    result = load(as_table(system)).analyse(top, by="object", limit=None)
    assert drawn_sets(review_tree(result).top) == as_sets(result.cut_sets)


def test_the_drawn_engine_has_the_engines_cut_sets():
    result = reasoner.load(*ENGINE).analyse(by="object")
    assert drawn_sets(review_tree(result).top) == as_sets(result.cut_sets)


def test_a_large_mesh_says_what_is_not_drawn():
    result = load(mesh(6)).analyse("n5x5", by="object", max_order=2)
    assert "or more failures are not drawn" in " ".join(texts(reasoner.render(result, "svg")))


def test_a_wide_gate_goes_on_over_several_pages():
    assert_pages_hold_the_whole_tree(review_tree(load(WIDE).analyse("top", limit=0)).top)


def test_no_two_texts_overlap_and_none_is_small_or_off_its_page():
    engine = reasoner.load(*ENGINE, data=EXAMPLES / "engine-data.csv")
    for result in (engine.analyse(mission_time=2), engine.draw()):
        for page in pages_of(result):
            boxes = []
            for text in (i for g in page.groups for i in g.items if isinstance(i, Text)):
                width = 0.85 * text_width(text.text, text.size)
                left = text.x - text.centred * width / 2
                boxes.append((left, left + width, text.y - 0.75 * text.size, text.y))
                assert text.size >= 7 and 0 <= left <= page.width - width and text.y <= page.height
            for a, b in combinations(boxes, 2):
                assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]


def test_the_words_are_a_persons():
    rows = [f"fan {n},hall,air,3" for n in range(1, 5)] + [
        "UPS-A,fan 1,power,",
        "grid,fan 1,power,",
    ]
    result = load(table(*rows, header="source,target,resource,demand")).analyse("hall")
    gates = gates_under(review_tree(result).top)
    labels = {one.label for gate in gates for one in gate.inputs}
    assert labels >= {"Fewer than 3 of 4 fans running", "No power to fan 1", "UPS-A fails"}
    assert "Link from fan 1 to hall fails" in labels


def test_gates_with_one_input_are_collapsed_unless_asked_for():
    result = reasoner.load(PRINTER).analyse("deposit_ink")
    assert "AND" not in texts(reasoner.render(result, "svg"))
    assert texts(reasoner.render(result, "svg", full_tree=True)).count("AND") == 6


def test_long_labels_wrap_without_losing_a_letter():
    label = (
        "A rather long label with an_unbroken_identifier_that_is_wider_than_any_box "
        "水水水水水水水水水水水水水水水"
    )
    lines = wrap(label, 120)
    assert all(text_width(line) <= 120 for line in lines) and "".join(lines).replace(
        " ", ""
    ) == label.replace(" ", "")


@pytest.mark.parametrize(
    "question", [lambda model: model.analyse("top"), lambda model: model.draw()]
)
def test_awkward_names_stay_text(question):
    result = question(load(awkward_table()))
    from_dot = pygraphviz.AGraph(string=reasoner.render(result, "dot")).draw(
        format="svg", prog="dot"
    )
    for svg in (reasoner.render(result, "svg"), from_dot):
        drawn = "".join("".join(texts(svg)).split())
        assert all(name.replace(" ", "") in drawn for name in AWKWARD)
        assert not ElementTree.fromstring(svg).findall(".//{*}script")
    assert reasoner.render(result, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize(("size", "width"), [("a4", 841.89), ("letter", 792)])
def test_a_pdf_has_few_pages_of_paper_with_a_title_block(size, width):
    def pages(result):
        return pypdf.PdfReader(io.BytesIO(reasoner.render(result, "pdf", page_size=size))).pages

    engine = pages(
        reasoner.load(*ENGINE, data=EXAMPLES / "engine-data.csv").analyse(mission_time=2)
    )
    assert 1 < len(engine) <= (5 if size == "a4" else 6)
    assert all(float(page.mediabox.width) == pytest.approx(width) for page in engine)
    assert f"2 of {len(engine)}" in engine[1].extract_text()
    assert "Revision" in pages(reasoner.load(EXAMPLES / "site.toml").draw())[0].extract_text()
    assert len(pages(load(mesh(2)).analyse("n1x1"))) == 1


def test_a_block_diagram_shows_votes_capacities_carriers_stores_and_causes():
    site, trip = (reasoner.load(EXAMPLES / name).draw() for name in ("site.toml", "trip.csv"))
    shown = " ".join(texts(reasoner.render(site, "svg")) + texts(reasoner.render(trip, "svg")))
    wanted = (
        "needs 2 of 3",
        "capacity 600 kW",
        "via transfer switch",
        "lasts 10 min",
        "common cause: valves",
    )
    assert all(words in shown for words in wanted) and "operate" not in shown


def test_the_architecture_can_be_in_the_papers_notation():
    drawing = reasoner.load(CABLES).draw()
    svg = reasoner.render(drawing, "svg", notation="paper")
    assert drawing.single_points == ("f", "g")
    assert (
        texts(svg).count("!"),
        texts(svg).count("electricity"),
        svg.count("stroke-dasharray"),
    ) == (2, 4, 2)


def test_a_large_architecture_is_split_and_loses_no_capability():
    blocks = list(pages_of(load(lattice(2, 70)).draw()))
    assert len(blocks) > 1
    assert len({group.node for page in blocks for group in page.groups if group.node}) == 141 + 278
    pages = list(pages_of(load(lattice(3, 14)).draw(), Layout(notation="paper")))
    assert len(pages) > 1
    assert len({group.node for page in pages for group in page.groups if group.node}) == 43 + 2 * (
        13 * 9 + 3
    )


def test_notebooks_get_a_picture_or_a_table():
    model = load(awkward_table())
    result = model.analyse("top")
    for pictured in (model, model.draw(), result.tree):
        assert texts(pictured._repr_svg_())
    for tabular in (
        result,
        model.fmea(),
        model.simulate(AWKWARD[1]),
        model.diagnose("top"),
        model.query("#show component/1."),
    ):
        assert "<table>" in tabular._repr_html_() and "&lt;script&gt;" in tabular._repr_html_()
        assert "<script" not in tabular._repr_html_()
    assert "conforms" in reasoner.check(CABLES)._repr_html_()


def test_drawing_from_several_threads_leaves_standard_error_as_it_was():
    drawing, before = reasoner.load(CABLES).draw(), os.fstat(2)
    with ThreadPoolExecutor(4) as pool:
        pictures = set(pool.map(lambda _: reasoner.render(drawing, "svg"), range(16)))
    assert len(pictures) == 1 and os.path.samestat(os.fstat(2), before)
