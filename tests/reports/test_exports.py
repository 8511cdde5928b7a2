"""Other tools read what we write, and find what we found."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given
from pytest import approx

import reasoner
from reasoner.reports.commands import convert
from reasoner.reports.formats import RDF_FORMATS
from tests.support import (
    AWKWARD,
    CABLES,
    ENGINE,
    EXAMPLES,
    as_sets,
    awkward_table,
    cables,
    examples,
    files,
    load,
    table,
)
from tests.support.scram import needs_scram, scram_report
from tests.support.systems import cases


def fixed_analyses():
    engine = reasoner.load(*ENGINE, data=EXAMPLES / "engine-data.csv")
    yield engine.analyse(mission_time=200, perfect_channels=True)
    yield load(awkward_table()).analyse("top", default_probability=0.1, by="object")


def assert_scram_agrees(result):
    text = reasoner.render(result, "mef")
    ids = {
        e.get("name"): e.find("attributes/attribute[@name='id']").get("value")
        for e in ElementTree.fromstring(text).iter("define-basic-event")
    }
    with files(text) as (path,):
        report = scram_report(path).find(".//sum-of-products")
    assert as_sets(
        [[ids[event.get("name")] for event in product] for product in report.iter("product")]
    ) == as_sets(result.cut_sets)
    assert float(report.get("probability")) == approx(result.probability, rel=1e-5, abs=1e-30)


def assert_storm_agrees(result, hours=1):
    stormpy = pytest.importorskip("stormpy")
    dft = pytest.importorskip("stormpy.dft")
    with files(reasoner.render(result, "galileo")) as (path,):
        tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(str(path)))
    (formula,) = stormpy.parse_properties(f'Pmin=? [F<={hours} "failed"]')
    assert dft.analyze_dft(tree, [formula])[0] == approx(result.probability, rel=1e-4, abs=1e-6)


@needs_scram
@given(cases)
def test_scram_finds_the_same_cut_sets_and_probability(case):
    assert_scram_agrees(case.model().analyse(case.top, default_probability=0.1, **case.options))


@needs_scram
def test_scram_reads_rates_and_awkward_names():
    for result in fixed_analyses():
        assert_scram_agrees(result)


@examples(1 / 2)
@given(cases)
def test_storm_finds_the_same_probability(case):
    assert_storm_agrees(case.model(with_data=True).analyse(case.top, **case.options))


def test_storm_reads_rates_and_awkward_names():
    model = load(awkward_table(), table("=1+1,0.01", "top,0.002", header="name,failure_rate"))
    assert_storm_agrees(
        model.analyse("top", default_probability=0.1, mission_time=30, perfect_channels=True), 30
    )


def test_our_own_mef_reads_back():
    for result in fixed_analyses():
        again = load(reasoner.render(result, "mef")).analyse()
        assert (again.count_by_order, again.probability, again.label) == (
            result.count_by_order,
            approx(result.probability),
            result.label,
        )


def test_galileo_never_makes_up_a_number():
    with pytest.raises(reasoner.UsageError, match="no failure data"):
        reasoner.render(reasoner.load(CABLES).analyse("f"), "galileo")


def test_cut_sets_as_csv_say_whether_they_are_all():
    for limit, state in ((None, "complete"), (3, "incomplete")):
        result = reasoner.load(CABLES).analyse("f", default_probability=0.5, limit=limit)
        rows = list(csv.DictReader(io.StringIO(reasoner.render(result, "csv"))))
        assert [
            tuple(filter(None, (row["event_1"], row["event_2"]))) for row in rows
        ] == result.cut_sets
        assert {row["list"] for row in rows} == {state} and float(rows[2]["probability"]) == 0.25


@pytest.mark.parametrize(
    "question", [lambda model: model.analyse("top"), lambda model: model.fmea()]
)
def test_no_cell_can_become_a_formula(question):
    result = question(load(awkward_table()))
    cells = [
        cell for row in csv.reader(io.StringIO(reasoner.render(result, "csv"))) for cell in row
    ]
    assert "'=1+1" in cells and not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    book = openpyxl.load_workbook(io.BytesIO(reasoner.render(result, "xlsx")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert set(AWKWARD) <= {cell.value for cell in cells} and all(
        cell.data_type != "f" for cell in cells
    )


def test_text_too_long_for_one_cell_goes_on_in_the_one_below():
    names = [f"{n}{'x' * 1000}" for n in range(40)]
    result = load(
        table(*(f"root,{name},r,bus" for name in names), header="source,target,resource,channel")
    ).fmea()
    *_, first, second = openpyxl.load_workbook(io.BytesIO(reasoner.render(result, "xlsx")))[
        "By id"
    ].values
    assert (first[0], second[0]) == ("root", None)
    assert (first[6] + second[6]).split("; ") == list(result.effects["root"])


@pytest.mark.parametrize(
    "tag", ["-K1", "+24V", "=A1", "@x", "007", "1E5", "1-2", "3/4", "1.10", "MAR1", "TRUE", "1 PM"]
)
def test_a_tag_stays_text_in_a_spreadsheet(tag):
    model = load(table(f"{tag},top,r,2", "101,top,r,2", header="source,target,resource,demand"))
    for result in (model, model.analyse("top"), model.fmea()):
        rows = csv.reader(io.StringIO(reasoner.render(result, "csv")))
        cells = {cell for row in rows for cell in row}
        assert {f"'{tag}", "101"} <= cells and tag not in cells
        book = openpyxl.load_workbook(io.BytesIO(reasoner.render(result, "xlsx")))
        kinds = {
            (cell.data_type, cell.quotePrefix)
            for sheet in book
            for row in sheet
            for cell in row
            if cell.value == tag
        }
        assert kinds == {("s", True)}


def text_of(written):
    if isinstance(written, str):
        return written
    book = openpyxl.load_workbook(io.BytesIO(written))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


def test_every_export_and_sheet_carries_the_warnings():
    model = load(table("P-1,top,r", "P1,top,r"))
    (warning,) = model.findings
    asked = [
        (model.analyse("top", default_probability=0.1), ("mef", "galileo", "lp", *convert.FORMATS)),
        (model.analyse_many(["top", "P1"]), convert.FORMATS),
        (model.fmea(), ("csv", "xlsx")),
        (model.simulate("P1"), RDF_FORMATS),
        (model, convert.FORMATS),
    ]
    for result, formats in asked:
        for format in formats:
            assert warning.message in text_of(reasoner.render(result, format)), format


def test_too_many_warnings_for_one_cell_are_counted_and_hide_no_other_kind():
    rows = [f"{name}{number},top,r" for number in range(200) for name in ("P-", "P")]
    text = reasoner.render(load(table(*rows, ",top,air")).analyse("top"), "csv")
    remarks = next(csv.reader(io.StringIO(text)))[-1]
    assert len(remarks) < 32_000 and "[unsupplied-resource]" in remarks
    assert "more warnings did not fit: similar-names." in remarks


@pytest.mark.parametrize("character", ["\ufffe", "\uffff", "\x01", "\x0b", "\x1b"])
def test_no_name_breaks_an_xml_file(character):
    model = load(cables(extra=f':psu rdfs:label "A" ; cigr:id "a\\u{ord(character):04x}b" .'))
    result = model.analyse("f", by="object")
    ElementTree.fromstring(reasoner.render(result, "mef"))
    for one in (result, model.fmea(by="object")):
        assert f"a{ascii(character)[1:-1]}b" in text_of(reasoner.render(one, "xlsx"))
    for one in (model, result):
        with pytest.raises(reasoner.UsageError, match=f"U.{ord(character):04X} in 'a.*Turtle"):
            reasoner.render(one, "rdfxml")
    with pytest.raises(reasoner.UsageError, match=r"the name of 'a.*b' would not read back"):
        reasoner.render(model, "xlsx")


def test_half_of_a_surrogate_pair_breaks_no_file():
    buses = {"columns": ["name"], "index": [0], "data": [["a\ud800b"]]}
    feeds = {"columns": ["bus"], "index": [0], "data": [[0]]}
    frames = {
        name: {"_class": "DataFrame", "_object": json.dumps(frame)}
        for name, frame in (("bus", buses), ("ext_grid", feeds))
    }
    model = load(json.dumps({"_class": "pandapowerNet", "_object": frames}))
    result = model.analyse("bus 0")
    ElementTree.fromstring(reasoner.render(result, "mef"))
    assert "a\\ud800b" in text_of(reasoner.render(result, "xlsx"))
    assert "do not keep the labels of bus 0" in text_of(reasoner.render(model, "xlsx"))
    for format in RDF_FORMATS:
        with pytest.raises(reasoner.UsageError, match="D800"):
            reasoner.render(model, format)


def test_galileo_has_no_event_for_a_constant():
    model = load(table("a,top,r", "b,top,r", ",a,air"))
    for options, sets in (({}, [("b",), ("top",)]), ({"failed": "b"}, [()])):
        result = model.analyse("top", default_probability=0.1, perfect_links=True, **options)
        text = reasoner.render(result, "galileo")
        assert load(text).analyse().cut_sets == result.cut_sets == sets
        assert text.count("prob=") == len(sets)
    never = model.analyse("b", perfect="b")
    assert load(reasoner.render(never, "galileo")).analyse().cut_sets == []


def test_galileo_gives_an_event_its_id_back_unless_it_was_renamed():
    result = load(table("P-1,top,r")).analyse("top", default_probability=0.1, perfect_links=True)
    text = reasoner.render(result, "galileo")
    assert load(text).analyse().cut_sets == [("P-1",), ("top",)]
    assert load(text.replace("P_1", "Q_2")).analyse().cut_sets == [("Q_2",), ("top",)]


def test_galileo_refuses_a_mean_that_it_would_get_too_low():
    data = table("a,1e-5,8760", "b,1e-5,8760", "top,0,", header="name,failure_rate,test_interval")
    result = load(table("a,top,r", "b,top,r"), data).analyse("top", perfect_links=True)
    with pytest.raises(reasoner.UsageError, match=r"average.*a, b.*Open-PSA"):
        reasoner.render(result, "galileo")


def test_tables_keep_the_meaning_of_loops():
    header = "source,target,resource,loop (default grounded)"
    model = load(table("engine,magneto,torque,", "magneto,engine,spark,", header=header))
    for format in ("csv", "xlsx", "turtle"):
        assert load(reasoner.render(model, format)).analyse("engine").cut_sets == [()]
    with pytest.raises(reasoner.InputError, match="row 1: 'gronded' is no meaning"):
        load(table("a,b,r,", header=header.replace("grounded", "gronded")))


def test_tables_say_which_ids_they_change_and_refuse_what_they_cannot_hold():
    assert "f is head.f" in reasoner.render(reasoner.load(CABLES), "csv")
    for extra, reason in (
        (":g cigr:expected true .", "the top events are g"),
        (":spur a cig:Channel ; cig:accommodates :electricity .", "'spur'"),
    ):
        with pytest.raises(reasoner.UsageError, match=reason):
            reasoner.render(load(cables(extra=extra)), "csv")
    written = reasoner.render(load(cables(extra=':psu cigr:id "none" .')), "csv")
    assert ("none",) in load(written).analyse("head", by="object").cut_sets


def test_a_pattern_does_not_outrank_an_exact_row_once_it_is_written_out():
    links = table("pump,top,r,run", header="source,target,resource,source_capability")
    model = load(links, table("*,0", "pump.run,0.25", header="name,probability"))
    for format in ("csv", "turtle"):
        again = load(reasoner.render(model, format))
        assert again.analyse("top", by="object", perfect_links=True).probability == 0.25


def test_a_tag_with_an_apostrophe_is_the_same_carrier_as_without():
    links = table("a,top,r,tray; -K1", "grid,'-K1,power,", header="source,target,resource,via")
    result = load(links).analyse("top", perfect_links=True)
    assert result.single_points == ("-K1", "a", "grid", "top", "tray")


def test_the_remarks_of_a_converted_workbook_are_not_read_as_data():
    data = "Failure rates in FIT\n" + table("a,500", "top,0", header="name,failure_rate")
    model = load(table("a,top,r"), data)
    assert model.findings and not load(reasoner.render(model, "xlsx")).findings


def test_our_csv_means_the_same_once_a_spreadsheet_has_saved_it_as_a_workbook():
    links = table("a,top,r,+A; -K1", "grid,-K1,power,", header="source,target,resource,via")
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(reasoner.render(load(links), "csv"))):
        book.active.append(row)
    book.save(buffer)
    assert load(buffer.getvalue()).analyse("top").cut_sets == load(links).analyse("top").cut_sets
