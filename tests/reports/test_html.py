"""The report, driven in headless Chromium."""

import hashlib
import re
import shutil

import pytest

import reasoner
from reasoner.api.model import loaded_of
from reasoner.reports.html import report
from tests.support import AWKWARD, CABLES, ENGINE, EXAMPLES, awkward_table, load, mesh, table


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    """Open the report of a result. It must raise no error, and ask for nothing but its own file."""
    page, trouble, path = browser.new_page(), [], tmp_path / "report.html"
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def show(result):
        reasoner.save(result, path)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert not trouble


def failed(page, viewer):
    return set(
        page.locator(f"#{viewer} .node.failed").evaluate_all(
            "nodes => nodes.map(node => node.dataset.id)"
        )
    )


def components_of(model, errors):
    return {loaded_of(model).system.architecture.bearers[capability] for capability in errors}


def test_a_click_fails_the_right_gates(show):
    page = show(reasoner.load(CABLES).analyse("f"))
    page.click('#tree [data-id="h0"]')
    assert failed(page, "tree") == {"h0", "error:k0"}
    assert failed(page, "architecture") == {"c0"}
    assert "does not occur" in page.inner_text("#status")
    page.click('#architecture [data-id="c1"]')
    assert failed(page, "tree") == {
        "h0",
        "h1",
        "error:k0",
        "error:k1",
        "loss:f:electricity",
        "error:f",
    }
    assert "The top event occurs" in page.inner_text("#status")
    page.click("#clear")
    assert not failed(page, "tree")


def test_failing_or_perfecting_an_event_updates_the_probability(show):
    model, options = (
        reasoner.load(EXAMPLES / "trip.csv"),
        {"tle": "isolation", "perfect_links": True},
    )
    page = show(model.analyse(curve=50, samples=100, **options))
    page.click('#data button:has-text("XV-1")')
    page.select_option("#action", "perfect")
    page.click('#data button:has-text("transmitters")')
    shown = float(re.search(r"now: (\S+)\.", page.inner_text("#status"))[1])
    expected = model.analyse(failed="XV-1", perfect="transmitters", **options).probability
    assert shown == pytest.approx(expected, rel=1e-3)
    sections = page.locator("section").evaluate_all("all => all.map(one => one.id)")
    assert (
        " ".join(sections)
        == "summary assumptions cut-sets ranking curve uncertainty events tree architecture inputs"
    )
    assert "trip.csv, row 14" in page.inner_text("#data")


def test_it_works_by_keyboard(show):
    page = show(reasoner.load(CABLES).analyse("f"))
    page.focus('#tree [data-id="f"]')
    page.keyboard.press("Enter")
    assert failed(page, "tree") == {"f", "error:f"}
    views = [page.get_attribute("#tree svg", "viewBox")]
    for key in ("+", "ArrowRight", "0"):
        page.keyboard.press(key)
        views.append(page.get_attribute("#tree svg", "viewBox"))
    assert len(set(views)) == 3 and views[0] == views[-1]


@pytest.mark.parametrize("loops", ["grounded", "sustained"])
def test_selecting_a_cut_set_shows_what_simulation_does(show, loops):
    model, options = load(mesh(3)), {"by": "object", "loops": loops}
    result = model.analyse("n2x2", **options)
    page = show(result)
    for index in range(0, len(result.cut_sets), 1 + len(result.cut_sets) // 5):
        page.locator("[data-set]").nth(index).click()
        assert failed(page, "architecture") == components_of(
            model, model.simulate(result.cut_sets[index], **options).errors
        )


def test_rings_and_marked_loops_in_one_model_show_what_simulation_does(show):
    rows = ["tank,engine,fuel,", "engine,a,ac,", "a,b,ac,", "b,a,ac,", "b,engine,control,sustained"]
    rows += ["b,rectifier,ac,", "rectifier,inverter,dc,", "inverter,a,ac,grounded"]
    model = load(table(*rows, header="source,target,resource,loop"))
    result = model.analyse("b", by="object")
    page = show(result)
    assert not failed(page, "architecture") and ("tank",) in result.cut_sets
    for index, members in enumerate(result.cut_sets):
        page.locator("[data-set]").nth(index).click()
        assert failed(page, "architecture") == components_of(
            model, model.simulate(members, by="object").errors
        )


def test_the_table_is_searched_and_sorted_and_transfers_turn_the_page(show):
    result = reasoner.load(*ENGINE, data=EXAMPLES / "engine-data.csv").analyse(mission_time=2)
    page = show(result)
    page.fill("#search", "left_magneto right_")
    assert page.locator("#sets tbody tr:visible").count() == sum(
        "left_magneto" in s and "right_" in "".join(s) for s in result.cut_sets
    )
    page.fill("#search", "")
    for _ in range(2):
        page.click("#sets th:nth-child(3) button")
    assert (
        page.inner_text("#sets tbody tr button")
        == page.inner_text("#importance tbody th")
        == "carburettor"
    )
    transfer = page.locator('#tree svg:visible [data-page]:not([data-page="0"])').first
    number = int(transfer.get_attribute("data-page")) + 1
    transfer.click()
    assert f"page {number} of" in page.locator("#tree svg:visible").text_content()
    page.emulate_media(media="print")
    assert page.locator("#tree svg:visible").count() == page.locator("#tree svg").count()


def test_awkward_names_stay_text(show):
    page = show(load(awkward_table()).analyse("top", default_probability=0.1))
    assert set(AWKWARD) <= set(page.locator("#sets code").all_text_contents())
    assert page.locator("script").count() == 2


def test_it_records_its_inputs_and_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(report, "_TREE_PAGES", 2)
    monkeypatch.setattr(report, "_SETS", 10)
    html = reasoner.render(reasoner.load(*ENGINE).analyse(by="object", max_order=2), "html")
    digest = hashlib.sha256(ENGINE[0].read_bytes()).hexdigest()
    for part in (
        digest,
        reasoner.__version__,
        "--max-order 2 --by object",
        "Only 2 of the",
        "only 10 of the 99",
    ):
        assert part in html
