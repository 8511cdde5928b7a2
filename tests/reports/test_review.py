"""The terminal's summary and the FMEA worksheet."""

import io
import random
from itertools import combinations, product

import openpyxl
from hypothesis import given
from pytest import approx

import reasoner
from reasoner.common.options.groups import Layout
from reasoner.reports.output import pieces
from reasoner.reports.rendering import Rendering
from reasoner.reports.review.alike import products
from tests.support import ENGINE, EXAMPLES, load, table
from tests.support.systems import seeds


def on_terminal(result):
    rendering = Rendering("text", Layout())
    rendering.width = 80
    return b"".join(pieces(result, rendering)).decode().splitlines()


@given(seeds)
def test_alike_sets_are_grouped_with_none_lost_or_made_up(seed):
    rng = random.Random(seed)
    sets = rng.sample([*combinations(range(7), 2), *combinations(range(7), 3)], rng.randint(0, 50))
    spelt_out = [tuple(sorted(one)) for group in products(sets) for one in product(*group)]
    assert sorted(spelt_out) == sorted(sets)


def test_a_terminal_gets_the_answer_first_and_in_one_screen():
    engine = reasoner.load(*ENGINE, data=EXAMPLES / "engine-data.csv")
    for result in (engine.analyse(mission_time=2), reasoner.load(*ENGINE).analyse()):
        lines = on_terminal(result)
        assert len(lines) <= 70 and max(map(len, lines)) <= 80
        assert f"{len(result.single_points)} single faults each cause" in lines[1]
    assert len(on_terminal(engine.analyse(limit=200))) > 200
    assert "NOT MET" in on_terminal(engine.analyse(require_order=2))[1]


def test_two_trains_are_one_line():
    rows = [f"{side}{n},{side}{n + 1},r" for side in "ab" for n in range(5)] + ["a5,t,r", "b5,t,r"]
    text = " ".join(on_terminal(load(table(*rows)).analyse("t", perfect_links=True)))
    assert text.count("any of these 6") == 2 and "sets)" in text


def test_the_fmea_worksheet_has_the_usual_columns_in_words():
    links = table("p1,boiler,water", "p2,boiler,water")
    parts = table(
        "p1,Pump A,1e-3,minor",
        "p2,Pump B,1e-3,",
        "boiler,,0,",
        header="name,label,failure_rate,severity",
    )
    result = load(links, parts).fmea(perfect_links=True, mission_time=10)
    sheet = openpyxl.load_workbook(io.BytesIO(reasoner.render(result, "xlsx"))).active
    header, boiler, pump, _ = sheet.values
    assert (sheet.freeze_panes, header[5], boiler[4:6]) == (
        "A2",
        "Compensating provisions",
        ("Boiler is out of service", "None"),
    )
    assert pump == (
        *("Pump A", "Supply water", "Pump A fails", "No water from Pump A", "None by itself"),
        *(
            "Boiler still gets water from Pump B",
            "minor",
            1e-3,
            approx(0.00995, rel=1e-3),
            approx(1),
        ),
    )


def provisions(model, **options):
    result = model.fmea(by="object", perfect_links=True, **options)
    sheet = openpyxl.load_workbook(io.BytesIO(reasoner.render(result, "xlsx"))).active
    return {row[0]: row[5] for row in sheet.values}


def test_a_provision_is_a_feed_that_does_not_come_back_round_a_ring():
    rows = ["grid,a,power,,", "a,b,power,ab,both", "b,c,power,bc,both", "c,a,power,ca,both"]
    model = load(table(*rows, "b,load,power,,", header="source,target,resource,channel,direction"))
    found = provisions(model)
    assert found["ab"] == "a still gets power from grid; b still gets power from c by bc"
    assert not found["c"]


def test_a_store_is_a_provision():
    model = load(table("grid,ups,power", "ups,rack,power"), table("ups,30 h", header="name,lasts"))
    assert provisions(model, mission_time=24)["Grid"] == "ups lasts 30 h without power"


def test_a_label_that_all_modes_share_names_the_part():
    parts = table(
        "DG,Diesel,fails to start,0.02",
        "DG,Diesel,leaks,0.01",
        header="name,label,mode,probability",
    )
    text = "\n".join(
        on_terminal(load(table("DG,board,power"), parts).analyse("board", perfect_links=True))
    )
    assert "Diesel fails to start" in text and "Diesel leaks" in text
